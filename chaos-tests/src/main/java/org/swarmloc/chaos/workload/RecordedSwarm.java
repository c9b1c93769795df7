package org.swarmloc.chaos.workload;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.swarmloc.chaos.plan.Figures;
import org.swarmloc.chaos.plan.InputSource;
import org.swarmloc.chaos.plan.PlanReader;
import org.swarmloc.chaos.simulation.Simulation;
import org.swarmloc.chaos.simulation.Tick;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.SkippedRow;
import org.swarmloc.protocol.codec.TrackPoint;
import org.swarmloc.protocol.codec.TrackReader;
import org.swarmloc.protocol.files.MeasurementLog;
import org.swarmloc.runtime.node.RowRoute;
import org.swarmloc.runtime.node.RowRouter;

/** A swarm as it was before any fault: its rows in time order from 0, and the truth. */
public record RecordedSwarm(Site site, List<Measurement> rows, Map<String, TrueTrack> tracks) {
  /** About a gigabyte of heap. */
  private static final int MAX_ROWS = 5_000_000;

  /** Seconds by which a log may end before the run does. */
  private static final double SLACK = 5;

  /** What the simulator gives for the seed. */
  public static RecordedSwarm simulated(InputSource.Simulated cast, double duration, long seed) {
    Simulation simulation = cast.scenario().start(cast.nodes(), seed);
    List<Measurement> rows = new ArrayList<>();
    Map<String, TrueTrack> tracks = new HashMap<>();
    for (Tick tick = simulation.next(); tick.time() <= duration; tick = simulation.next()) {
      rows.addAll(tick.measurements());
      for (Tick.Truth truth : tick.truths()) {
        tracks
            .computeIfAbsent(truth.node(), node -> new TrueTrack())
            .add(tick.time(), new Position(truth.x(), truth.y()));
      }
    }
    return new RecordedSwarm(simulation.site(), rows, tracks);
  }

  /**
   * The first so many seconds of a recording.
   *
   * @throws BadInputException if it is unreadable, too short or too large, or the truth is not its
   */
  public static RecordedSwarm recorded(
      InputSource.Recorded cast,
      double duration,
      Set<String> rowTypes,
      Consumer<SkippedRow> skipped) {
    String place = cast.log().toString();
    var router = new RowRouter(cast.site().map(Site::read).orElse(Site.empty()));
    List<Measurement> rows = new ArrayList<>();
    double start;
    try (var log = MeasurementLog.read(List.of(cast.log()), rowTypes, skipped)) {
      start = log.startTime();
      if (log.endTime() - start < duration - SLACK) {
        throw new BadInputException(
            place,
            "lasts " + Figures.seconds(log.endTime() - start) + ", less than the run's duration");
      }
      for (Measurement row : log) {
        if (row.getTime() - start > duration) {
          break;
        }
        if (rows.size() == MAX_ROWS) {
          throw new BadInputException(place, "has over " + MAX_ROWS + " rows within the duration");
        }
        // Routing ties the site to the globe, where a fix in degrees is the first position.
        if (!(router.route(row) instanceof RowRoute.Refused)) {
          rows.add(row.toBuilder().setTime(row.getTime() - start).build());
        }
      }
    }
    Site site = router.site();
    var recorded =
        new RecordedSwarm(site, rows, truth(cast.truth(), site, start, duration, skipped));
    List<String> nodes = recorded.nodes();
    if (nodes.size() * duration > PlanReader.MAX_NODE_SECONDS) {
      throw new BadInputException(
          place, "its nodes times the run's duration is over " + PlanReader.MAX_NODE_SECONDS);
    }
    if (nodes.stream().noneMatch(recorded.tracks()::containsKey)) {
      throw new BadInputException(
          cast.truth().toString(), "has no row for a node of the log within the run's duration");
    }
    return recorded;
  }

  private static Map<String, TrueTrack> truth(
      Path file, Site site, double start, double duration, Consumer<SkippedRow> skipped) {
    Map<String, TrueTrack> tracks = new HashMap<>();
    Consumer<TrackPoint> add =
        point -> {
          double time = point.time() - start;
          if (!point.hasXy() && site.frame().isEmpty()) {
            throw new BadInputException(
                file.toString(), "is in lat and lon, so the site needs an \"origin\"");
          }
          if (time >= -SLACK && time <= duration + SLACK) {
            Position at =
                point.hasXy()
                    ? new Position(point.x(), point.y())
                    : site.frame().orElseThrow().toLocal(point.lat(), point.lon());
            tracks.computeIfAbsent(point.node(), node -> new TrueTrack()).add(time, at);
          }
        };
    TrackReader.read(file, add, skipped);
    return tracks;
  }

  /** The nodes that have rows of their own, in id order. */
  public List<String> nodes() {
    return rows.stream()
        .map(row -> subject(site, row))
        .flatMap(Optional::stream)
        .distinct()
        .sorted()
        .toList();
  }

  /** The node that a row is about: the one that sent it, or that an anchor heard. */
  public static Optional<String> subject(Site site, Measurement row) {
    String node = RowRouter.isAnchor(site, row.getNode()) ? peer(row) : row.getNode();
    return node.isEmpty() || RowRouter.isAnchor(site, node) ? Optional.empty() : Optional.of(node);
  }

  /** Empty text for a row that has none. */
  static String peer(Measurement row) {
    return row.hasRange() ? row.getRange().getPeer() : row.getRss().getPeer();
  }
}
