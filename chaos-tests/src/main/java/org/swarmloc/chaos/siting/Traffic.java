package org.swarmloc.chaos.siting;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.swarmloc.chaos.simulation.air.Medium;
import org.swarmloc.chaos.simulation.world.Body;

/**
 * Ranges a second for so many nodes that are scattered over a site. A range between two nodes
 * counts for both, and one between two anchors not at all.
 *
 * @param total on the whole site, under LocSpeck's medium access
 * @param perNode of those, what one node gets
 * @param toAnchors the part of that which is to anchors
 * @param scheduled what one node could make if it took fair turns with the nodes that it hears
 */
record Traffic(int nodes, double total, double perNode, double toAnchors, double scheduled) {
  /** Seconds on the air for each scattering, and how many radios all scatterings have together. */
  private static final double SECONDS = 20;

  private static final int SAMPLE = 400;

  private record Radio(FloorForecast floor, Body body) {}

  static Traffic simulate(List<FloorForecast> floors, int nodes) {
    var random = new Random(nodes);
    int anchors = floors.stream().mapToInt(floor -> floor.anchors.size()).sum();
    int runs = Math.max(1, SAMPLE / (nodes + anchors));
    long withPeers = 0;
    long withAnchors = 0;
    double turns = 0;
    for (int run = 0; run < runs; run++) {
      List<Radio> radios = scatter(floors, nodes, random);
      Medium.Hearing hearing = hearing(radios);
      for (var done : new Medium(radios.size(), hearing, random.nextLong()).runUntil(SECONDS)) {
        if (Math.max(done.tag(), done.anchor()) < nodes) {
          withPeers++;
        } else if (Math.min(done.tag(), done.anchor()) < nodes) {
          withAnchors++;
        }
      }
      for (int node = 0; node < nodes; node++) {
        if (heard(hearing, node, radios.size()) > 0) {
          turns += Medium.SCHEDULED_RATE / (1 + heard(hearing, node, nodes));
        }
      }
    }
    double seconds = runs * SECONDS;
    return new Traffic(
        nodes,
        (double) (withPeers + withAnchors) / seconds,
        (double) (2 * withPeers + withAnchors) / seconds / nodes,
        (double) withAnchors / seconds / nodes,
        turns / runs / nodes);
  }

  private static int heard(Medium.Hearing hearing, int node, int among) {
    return (int)
        IntStream.range(0, among).filter(to -> to != node && hearing.reaches(node, to)).count();
  }

  /** The nodes, evenly by area, and then the anchors. */
  private static List<Radio> scatter(List<FloorForecast> floors, int nodes, Random random) {
    double whole = floors.stream().mapToDouble(Traffic::openArea).sum();
    List<Radio> radios = new ArrayList<>();
    for (int node = 0; node < nodes; node++) {
      double left = whole * random.nextDouble();
      int index = 0;
      while (index < floors.size() - 1 && left >= openArea(floors.get(index))) {
        left -= openArea(floors.get(index++));
      }
      FloorForecast floor = floors.get(index);
      var cell = floor.cells.get(random.nextInt(floor.cells.size()));
      radios.add(new Radio(floor, floor.nodeAt(cell.middle())));
    }
    floors.forEach(floor -> floor.anchors.forEach(body -> radios.add(new Radio(floor, body))));
    return radios;
  }

  private static double openArea(FloorForecast floor) {
    return floor.cells.size() * floor.side * floor.side;
  }

  /** Each pair's walls are counted once, when it first matters. */
  private static Medium.Hearing hearing(List<Radio> radios) {
    var known = new BitSet();
    var linked = new BitSet();
    return (first, second) -> {
      int pair = Math.min(first, second) * radios.size() + Math.max(first, second);
      if (!known.get(pair)) {
        known.set(pair);
        Radio a = radios.get(first);
        Radio b = radios.get(second);
        if (a.floor().floor == b.floor().floor && a.floor().link(a.body(), b.body()).isPresent()) {
          linked.set(pair);
        }
      }
      return linked.get(pair);
    };
  }
}
