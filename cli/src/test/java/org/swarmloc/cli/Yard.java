package org.swarmloc.cli;

import java.util.ArrayList;
import org.swarmloc.protocol.text.Decimals;
import java.nio.file.Files;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.nio.file.Path;
import java.util.Random;
import java.util.TreeMap;

/**
 * A recording of nodes that walk in circles among four anchors. Each reports twice a second: a range
 * to two of the anchors, and every fourth time one to the next node.
 */
final class Yard {
  private static final double SIDE = 60;
  private static final double PERIOD = 0.5;
  private static final double NOISE = 0.1;
  private static final int PER_ROW = 18;

  private Yard() {}

  /** Writes the recording and a scenario for it, whose file it returns. */
  static Path scenario(Path folder, int nodes, int seconds, String settings) throws IOException {
    List<String> anchors = new ArrayList<>();
    for (int anchor = 0; anchor < 4; anchor++) {
      anchors.add(
          """
          {"type": "Feature", "properties": {"kind": "anchor", "id": "A%d"},
           "geometry": {"type": "Point", "coordinates": [%s, %s]}}"""
              .formatted(anchor, SIDE * (anchor % 2), SIDE * (anchor >> 1)));
    }
    Files.writeString(
        folder.resolve("site.geojson"),
        "{\"type\": \"FeatureCollection\", \"units\": \"m\", \"features\": " + anchors + "}");
    var random = new Random(1);
    var log = new StringBuilder("time,node,type,peer,range\n");
    var truth = new StringBuilder("time,node,x,y\n");
    for (int round = 0; round <= seconds / PERIOD; round++) {
      for (int node = 0; node < nodes; node++) {
        double time = (round + node / (double) nodes) * PERIOD;
        String start = Decimals.time(time) + ",n" + node + ",";
        double x = x(node, time);
        double y = y(node, time);
        Map<String, Double> ranges = new TreeMap<>();
        for (int anchor : List.of(round % 4, (round + 1) % 4)) {
          ranges.put("A" + anchor, Math.hypot(x - SIDE * (anchor % 2), y - SIDE * (anchor >> 1)));
        }
        if ((round + node) % 4 == 0) {
          int peer = (node + 1) % nodes;
          ranges.put("n" + peer, Math.hypot(x - x(peer, time), y - y(peer, time)));
        }
        ranges.forEach(
            (peer, range) ->
                log.append(start + "range," + peer + "," + Decimals.fixed(range + NOISE * random.nextGaussian(), 3) + "\n"));
        truth.append(start + Decimals.fixed(x, 3) + "," + Decimals.fixed(y, 3) + "\n");
      }
    }
    Files.writeString(folder.resolve("log.csv"), log);
    Files.writeString(folder.resolve("truth.csv"), truth);
    return Files.writeString(
        folder.resolve("yard.conf"),
        "swarm { site = site.geojson, log = log.csv, truth = truth.csv }\nduration = " + seconds + "\n" + settings);
  }

  private static double x(int node, double time) {
    return 5 + 3 * (node % PER_ROW) + Math.cos(0.5 * time + node);
  }

  private static double y(int node, double time) {
    return 5 + 3 * Math.floorDiv(node, PER_ROW) + Math.sin(0.5 * time + node);
  }
}
