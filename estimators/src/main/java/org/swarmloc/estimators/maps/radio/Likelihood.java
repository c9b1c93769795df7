package org.swarmloc.estimators.maps.radio;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * What one scan says of each place: a log-likelihood, up to a constant, that is already tempered
 * for the errors that the scan's readings share with each other and with the scan before. Each cell
 * is worked out when first asked for. Not thread-safe.
 */
public final class Likelihood {
  /** In seconds: fading and the map's error stay about the same for this long. */
  private static final double PERSISTENCE = 1.5;

  private final Lattice lattice;
  private final Emission emission;
  private final double weight;
  private final double[] cells;
  private double @Nullable [] cumulative;

  Likelihood(SignalModel map, Scan scan, Gains gains) {
    lattice = map.lattice();
    emission = new Emission(map, scan, gains);
    // What a new sample of a first-order Gauss-Markov error adds to what is known of its mean.
    double novelty = Math.tanh(scan.span() / (2 * PERSISTENCE));
    weight = emission.known() == 0 ? 0 : novelty * map.trust().weight(emission.known());
    cells = new double[lattice.size()];
    Arrays.fill(cells, Double.NaN);
  }

  /** How many of the scan's sources the map has. With none, every place is as likely. */
  public int known() {
    return emission.known();
  }

  /** Always finite. */
  public double atCell(int cell) {
    if (Double.isNaN(cells[cell])) {
      cells[cell] = weight * emission.at(cell);
    }
    return cells[cell];
  }

  /** Interpolated between cells. Off the map it is finite, and as low as a place can be. */
  public double at(int floor, double x, double y) {
    double column = lattice.column(x);
    double row = lattice.row(y);
    int left = (int) Math.floor(column);
    int below = (int) Math.floor(row);
    double sum = 0;
    double shares = 0;
    for (int corner = 0; corner < 4; corner++) {
      int east = corner & 1;
      int north = corner >> 1;
      int cell = lattice.cell(floor, left + east, below + north);
      if (cell >= 0) {
        double share = (1 - Math.abs(column - left - east)) * (1 - Math.abs(row - below - north));
        sum += share * atCell(cell);
        shares += share;
      }
    }
    return shares > 0 ? sum / shares : weight * emission.offMap();
  }

  /**
   * The share of a full scan that the map's fingerprint at a place leaves unexplained: about 0.1
   * where the survey went, and up to 1 away from it. Nil if there are no fingerprints to compare.
   */
  public double unexplained(int floor, double x, double y) {
    return emission.unexplained(lattice.cellAt(floor, x, y));
  }

  /** The likeliest cell. Works out all of them. */
  public int best() {
    int best = 0;
    for (int cell = 1; cell < cells.length; cell++) {
      if (atCell(cell) > atCell(best)) {
        best = cell;
      }
    }
    return best;
  }

  /** Draws a place in proportion to its likelihood. It may lie just inside an obstacle. */
  public Place sample(RandomGenerator random) {
    double[] sums = cumulative();
    int found = Arrays.binarySearch(sums, random.nextDouble() * sums[sums.length - 1]);
    int cell = Math.min(sums.length - 1, found < 0 ? -found - 1 : found);
    return new Place(
        lattice.floor(cell),
        lattice.x(cell) + (random.nextDouble() - 0.5) * lattice.spacing(),
        lattice.y(cell) + (random.nextDouble() - 0.5) * lattice.spacing());
  }

  private double[] cumulative() {
    if (cumulative == null) {
      double peak = atCell(best());
      double sum = 0;
      cumulative = new double[cells.length];
      for (int cell = 0; cell < cells.length; cell++) {
        sum += Math.exp(atCell(cell) - peak);
        cumulative[cell] = sum;
      }
    }
    return cumulative;
  }
}
