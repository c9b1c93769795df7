package org.swarmloc.estimators.fusion.frames;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.swarmloc.estimators.fusion.frames.state.Seat;

/**
 * Places that fit a table of distances, up to a shift, a turn and a mirroring. It starts from the
 * widest triangle, and takes in each node that has distances to three placed ones.
 */
final class DistanceLayout {
  private static final int SWEEPS = 50;

  /** Bearings that are tried for each newcomer; the sweeps do the rest. */
  private static final int BEARINGS = 72;

  private final double[][] metres;
  private final double[] x;
  private final double[] y;
  private final BitSet placed = new BitSet();

  /**
   * @param metres symmetric, NaN where unknown; known from the first node to all, of which there is
   *     at least one other
   */
  DistanceLayout(double[][] metres) {
    this.metres = metres;
    x = new double[metres.length];
    y = new double[metres.length];
    triangle();
    for (int next = bestLinked(); next >= 0; next = bestLinked()) {
      trilaterate(next);
      relax();
    }
  }

  /** With the first node at the origin. A node that the distances do not pin down is left out. */
  List<Seat> seats(List<String> nodes) {
    return placed.stream()
        .mapToObj(
            i ->
                Seat.newBuilder().setNode(nodes.get(i)).setX(x[i] - x[0]).setY(y[i] - y[0]).build())
        .toList();
  }

  private void triangle() {
    int second = 1;
    int third = -1;
    double widest = -1;
    for (int i = 1; i < x.length; i++) {
      for (int j = i + 1; j < x.length; j++) {
        double area = metres[0][i] * height(i, j);
        if (area > widest) {
          widest = area;
          second = i;
          third = j;
        }
      }
    }
    placed.set(0);
    placed.set(second);
    x[second] = metres[0][second];
    if (third > 0) {
      placed.set(third);
      x[third] = foot(second, third);
      y[third] = height(second, third);
    }
  }

  /** How far along the base from the first node the apex lies, by the law of cosines. */
  private double foot(int base, int apex) {
    double a = metres[0][base];
    double b = metres[0][apex];
    double c = metres[base][apex];
    return Math.max(-b, Math.min(b, (a * a + b * b - c * c) / (2 * a)));
  }

  private double height(int base, int apex) {
    return Math.sqrt(Math.pow(metres[0][apex], 2) - Math.pow(foot(base, apex), 2));
  }

  private int bestLinked() {
    int best = -1;
    long most = 2;
    for (int i = placed.nextClearBit(0); i < x.length; i = placed.nextClearBit(i + 1)) {
      long links = linked(i).count();
      if (links > most) {
        most = links;
        best = i;
      }
    }
    return best;
  }

  private IntStream linked(int node) {
    return placed.stream().filter(other -> other != node && !Double.isNaN(metres[node][other]));
  }

  private void trilaterate(int node) {
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < BEARINGS; k++) {
      double east = x[0] + metres[0][node] * Math.cos(2 * Math.PI * k / BEARINGS);
      double north = y[0] + metres[0][node] * Math.sin(2 * Math.PI * k / BEARINGS);
      double misfit =
          linked(node)
              .mapToDouble(i -> Math.abs(Math.hypot(east - x[i], north - y[i]) - metres[node][i]))
              .sum();
      if (misfit < least) {
        least = misfit;
        x[node] = east;
        y[node] = north;
      }
    }
    placed.set(node);
  }

  /** Stress majorisation: each node goes to the mean of where its distances would have it. */
  private void relax() {
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      placed.stream().forEach(this::relax);
    }
  }

  private void relax(int node) {
    int[] others = linked(node).toArray();
    double east = 0;
    double north = 0;
    for (int other : others) {
      double bearing = Math.atan2(y[node] - y[other], x[node] - x[other]);
      east += x[other] + metres[node][other] * Math.cos(bearing);
      north += y[other] + metres[node][other] * Math.sin(bearing);
    }
    x[node] = east / others.length;
    y[node] = north / others.length;
  }
}
