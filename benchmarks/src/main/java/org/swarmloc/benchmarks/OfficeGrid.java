package org.swarmloc.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.swarmloc.estimators.maps.plan.Storey;
import org.swarmloc.estimators.maps.plan.Walkways;

/** The thesis's floor of 90 by 17 m on a 20 cm grid, with 50 access points, and a walk on it. */
final class OfficeGrid {
  private static final int COLUMNS = 450;
  private static final int ROWS = 85;
  static final int POINTS = COLUMNS * ROWS;
  private static final int ACCESS_POINTS = 50;

  /** In metres. */
  private static final double SPACING = 0.2;

  /** In spacings: 2 m/s, for the second between two scans. */
  private static final int REACH = 10;

  /** In dB. */
  private static final double NOISE = 6;

  private final Storey storey = Walkways.of(BenchSite.offices(15).site()).on(0);
  private final float[][] levels = new float[POINTS][ACCESS_POINTS];
  private final int[][] reachable = new int[POINTS][];

  OfficeGrid() {
    for (int point = 0; point < POINTS; point++) {
      for (int i = 0; i < ACCESS_POINTS; i++) {
        double east = x(point) - (i + 0.5) * COLUMNS * SPACING / ACCESS_POINTS;
        double north = y(point) - (i % 2 == 0 ? 3 : 14);
        levels[point][i] = (float) (-40 - 15 * Math.log10(1 + east * east + north * north));
      }
    }
  }

  /** A scan a second, along the corridor at 1.2 m/s and then into an office. */
  List<float[]> walk() {
    var random = new SplittableRandom(1);
    List<float[]> scans = new ArrayList<>();
    for (int second = 0; second < 30; second++) {
      int column = 45 + 6 * Math.min(second, 25);
      float[] scan = levels[(ROWS / 2 + 6 * Math.max(0, second - 25)) * COLUMNS + column].clone();
      for (int i = 0; i < scan.length; i++) {
        scan[i] += (float) (NOISE * random.nextGaussian());
      }
      scans.add(scan);
    }
    return scans;
  }

  /** Equation 2.2. */
  double meanSquareError(float[] scan, int point) {
    float[] expected = levels[point];
    double sum = 0;
    for (int i = 0; i < scan.length; i++) {
      double miss = scan[i] - expected[i];
      sum += miss * miss;
    }
    return sum / scan.length;
  }

  /** The thesis's robust start: the best fit, and eight points on each of five circles about it. */
  int[] start(float[] scan) {
    double[] errors = new double[POINTS];
    Arrays.setAll(errors, point -> meanSquareError(scan, point));
    int best = IntStream.range(0, POINTS).reduce(0, (a, b) -> errors[b] < errors[a] ? b : a);
    return IntStream.range(0, 6 * 8)
        .map(
            i -> {
              int metres = i / 8;
              double angle = i * Math.PI / 4;
              return shifted(
                  best,
                  (int) Math.round(metres / SPACING * Math.cos(angle)),
                  (int) Math.round(metres / SPACING * Math.sin(angle)));
            })
        .filter(point -> point >= 0)
        .distinct()
        .sorted()
        .toArray();
  }

  /** In a second, with no wall between. */
  int[] reachable(int from) {
    if (reachable[from] == null) {
      IntStream.Builder found = IntStream.builder();
      for (int north = -REACH; north <= REACH; north++) {
        for (int east = -REACH; east <= REACH; east++) {
          int to = east * east + north * north <= REACH * REACH ? shifted(from, east, north) : -1;
          if (to >= 0 && storey.allows(x(from), y(from), x(to), y(to))) {
            found.add(to);
          }
        }
      }
      reachable[from] = found.build().toArray();
    }
    return reachable[from];
  }

  /** -1 if that is off the floor. */
  private static int shifted(int point, int east, int north) {
    int column = point % COLUMNS + east;
    int row = point / COLUMNS + north;
    return column < 0 || column >= COLUMNS || row < 0 || row >= ROWS ? -1 : row * COLUMNS + column;
  }

  private static double x(int point) {
    return (point % COLUMNS + 0.25) * SPACING;
  }

  private static double y(int point) {
    int row = point / COLUMNS;
    return (row + 0.25) * SPACING;
  }
}
