package org.swarmloc.chaos.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.swarmloc.chaos.simulation.Recording;
import org.swarmloc.chaos.simulation.Simulation;
import org.swarmloc.chaos.simulation.Tick;
import org.swarmloc.estimators.CellMap;
import org.swarmloc.estimators.RoadMap;
import org.swarmloc.estimators.maps.radio.survey.Survey;
import org.swarmloc.gateway.Gateway;
import org.swarmloc.gateway.OutdoorMaps;
import org.swarmloc.gateway.ingest.Batch;
import org.swarmloc.gateway.orders.Order;
import org.swarmloc.gateway.playback.Pace;
import org.swarmloc.gateway.situation.TruePosition;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.TextInput;

/** Gives a server a simulation's rows as they happen, by the way that devices' rows take. */
public final class LiveFeed {
  /** Seconds behind, as after a laptop's sleep, at which the simulation stops catching up. */
  private static final double MAX_LAG = 1;

  private static final long RETRY_MILLIS = 100;

  /** A simulated wearer confirms an order after 2 s, and up to this many more. */
  private static final int REACTION_SECONDS = 10;

  private LiveFeed() {}

  /** The file of a radio map made from the simulation's survey, if it has one. */
  public static Optional<Path> surveyed(Simulation simulation, Path folder) {
    List<Measurement> walk = simulation.survey();
    if (walk.isEmpty()) {
      return Optional.empty();
    }
    try {
      Path file = Files.createDirectories(folder).resolve("surveyed-radio.map");
      Survey.of("the simulated survey", simulation.site(), walk).map().write(file);
      return Optional.of(file);
    } catch (IOException e) {
      throw TextInput.failure(folder.toString(), e);
    }
  }

  /** The simulation's roads and cells, if it has any, read from files in the folder. */
  public static OutdoorMaps outdoors(Simulation simulation, Path folder) {
    if (simulation.maps().isEmpty()) {
      return OutdoorMaps.NONE;
    }
    try {
      Recording.writeMaps(simulation, Files.createDirectories(folder));
    } catch (IOException e) {
      throw TextInput.failure(folder.toString(), e);
    }
    return new OutdoorMaps(
        Optional.of(RoadMap.read(folder.resolve(Simulation.ROADS))),
        Optional.of(CellMap.read(folder.resolve(Simulation.CELLS))));
  }

  /** Runs until the thread is interrupted. */
  public static void run(Simulation simulation, Gateway gateway) throws InterruptedException {
    var pace = new Pace(0, gateway.now());
    Set<String> callers = new HashSet<>();
    while (simulation.hasNext()) {
      Tick tick = simulation.next();
      if (pace.secondsUntil(tick.time()) < -MAX_LAG) {
        pace = new Pace(tick.time(), gateway.now());
      }
      pace.await(tick.time());
      double time = tick.time() + pace.shift();
      List<Measurement> rows =
          tick.measurements().stream().map(row -> row.toBuilder().setTime(time).build()).toList();
      for (int from = 0; from < rows.size(); from += Batch.MAX_ROWS) {
        send(rows.subList(from, Math.min(rows.size(), from + Batch.MAX_ROWS)), gateway);
      }
      rows.stream().filter(Measurement::hasSos).forEach(row -> callers.add(row.getNode()));
      confirmOrders(rows, callers, gateway);
      gateway.showTruth(
          tick.truths().stream()
              .map(truth -> new TruePosition(truth.node(), truth.x(), truth.y(), truth.floor()))
              .toList());
    }
  }

  /** Whoever is being heard confirms, unless they have called for help. */
  private static void confirmOrders(List<Measurement> heard, Set<String> callers, Gateway gateway)
      throws InterruptedException {
    List<Measurement> confirmations = new ArrayList<>();
    for (String node : heard.stream().map(Measurement::getNode).distinct().toList()) {
      double reaction = 2 + Math.floorMod(node.hashCode(), REACTION_SECONDS);
      for (Order order : gateway.ordersFor(node)) {
        if (!callers.contains(node) && gateway.now() - order.time() >= reaction) {
          var confirm = Measurement.Confirm.newBuilder().setOrder(order.id());
          confirmations.add(Measurement.newBuilder().setNode(node).setConfirm(confirm).build());
        }
      }
    }
    if (!confirmations.isEmpty()) {
      send(confirmations, gateway);
    }
  }

  private static void send(List<Measurement> rows, Gateway gateway) throws InterruptedException {
    List<Measurement> left = rows;
    while (gateway.ingest().take(Batch.of(left)).overloaded()) {
      left = left.stream().filter(row -> !row.hasSos()).toList();
      Thread.sleep(RETRY_MILLIS);
    }
  }
}
