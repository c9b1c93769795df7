package org.swarmloc.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.swarmloc.protocol.text.Decimals;

/**
 * A recording of nodes that walk in circles in a yard with one anchor. Each reports a fix twice a
 * second, and every 2 s a range to the anchor and one to its mate. The filters have little to do,
 * so a whole cluster fits on two cores.
 */
final class Yard {
  private static final double PERIOD = 0.5;
  private static final double NOISE = 0.25;
  private static final int PER_ROW = 18;

  private Yard() {}

  /** Writes the recording and a scenario for it, whose file it returns. */
  static Path scenario(Path folder, int nodes, int seconds, String settings) throws IOException {
    Files.writeString(
        folder.resolve("site.geojson"),
        """
        {"type": "FeatureCollection", "units": "m", "features": [
          {"type": "Feature", "properties": {"kind": "anchor", "id": "A0"},
           "geometry": {"type": "Point", "coordinates": [0, 0]}}]}""");
    var random = new Random(1);
    var log = new StringBuilder("time,node,type,peer,range,x,y,sigma\n");
    var truth = new StringBuilder("time,node,x,y\n");
    for (int round = 0; round <= seconds / PERIOD; round++) {
      for (int node = 0; node < nodes; node++) {
        double time = (round + node / (double) nodes) * PERIOD;
        String start = Decimals.time(time) + ",n" + node + ",";
        double x = x(node, time);
        double y = y(node, time);
        log.append(
            start + "fix,,," + noisy(x, random) + "," + noisy(y, random) + "," + NOISE + "\n");
        int mate = node ^ 1;
        if ((round + node) % 4 == 0) {
          log.append(start + "range,A0," + noisy(Math.hypot(x, y), random) + ",,,\n");
        } else if ((round + node) % 4 == 2 && mate < nodes) {
          double range = Math.hypot(x - x(mate, time), y - y(mate, time));
          log.append(start + "range,n" + mate + "," + noisy(range, random) + ",,,\n");
        }
        truth.append(start + Decimals.fixed(x, 3) + "," + Decimals.fixed(y, 3) + "\n");
      }
    }
    Files.writeString(folder.resolve("log.csv"), log);
    Files.writeString(folder.resolve("truth.csv"), truth);
    return Files.writeString(
        folder.resolve("yard.conf"),
        "swarm { site = site.geojson, log = log.csv, truth = truth.csv }\nduration = "
            + seconds
            + "\n"
            + settings);
  }

  private static String noisy(double metres, Random random) {
    return Decimals.fixed(metres + NOISE * random.nextGaussian(), 3);
  }

  private static double x(int node, double time) {
    return 5 + 3 * (node % PER_ROW) + Math.cos(0.5 * time + node);
  }

  private static double y(int node, double time) {
    return 5 + 3 * Math.floorDiv(node, PER_ROW) + Math.sin(0.5 * time + node);
  }
}
