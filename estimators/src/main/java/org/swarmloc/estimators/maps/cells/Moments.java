package org.swarmloc.estimators.maps.cells;

import static org.swarmloc.estimators.maps.cells.TravellerCloud.STATE;

/** The mean and the covariance of position and velocity. Neither may be changed. */
public record Moments(double time, Matrix mean, Matrix covariance) {
  /**
   * Added to every covariance. No cell tells places 15 m apart, and particles that all rest, or are
   * all on one straight road, would leave it singular.
   */
  private static final Matrix FLOOR = Matrix.diagonal(15 * 15, 15 * 15, 0.01, 0.01);

  public static Moments of(TravellerCloud crowd) {
    return of(crowd.time(), crowd.weights(), crowd.states());
  }

  public static Moments of(double time, double[] weights, double[] states) {
    return new Moments(
        time, Matrix.column(mean(weights, states)), covariance(weights, states, states));
  }

  /** Between two states of the same particles. */
  public static Matrix covariance(double[] weights, double[] first, double[] second) {
    double[] firstMean = mean(weights, first);
    double[] secondMean = mean(weights, second);
    double[][] sums = new double[STATE][STATE];
    for (int i = 0; i < weights.length; i++) {
      for (int row = 0; row < STATE; row++) {
        double weighted = weights[i] * (first[STATE * i + row] - firstMean[row]);
        for (int column = 0; column < STATE; column++) {
          sums[row][column] += weighted * (second[STATE * i + column] - secondMean[column]);
        }
      }
    }
    return Matrix.of(sums).plus(FLOOR);
  }

  private static double[] mean(double[] weights, double[] states) {
    double[] mean = new double[STATE];
    double total = 0;
    for (int i = 0; i < weights.length; i++) {
      total += weights[i];
      for (int row = 0; row < STATE; row++) {
        mean[row] += weights[i] * states[STATE * i + row];
      }
    }
    for (int row = 0; row < STATE; row++) {
      mean[row] /= total;
    }
    return mean;
  }

  public Whereabouts place() {
    return new Whereabouts(
        time,
        mean.get(0, 0),
        mean.get(1, 0),
        covariance.get(0, 0),
        covariance.get(0, 1),
        covariance.get(1, 1));
  }

  /** With the position replaced by one that is known better, and the velocity following it. */
  public Moments given(Whereabouts known) {
    Matrix gain = covariance.corner(STATE, 2).over(covariance.corner(2, 2));
    Matrix shift = Matrix.column(known.x(), known.y()).minus(mean.corner(2, 1));
    Matrix spread = Matrix.of(new double[][] {{known.xx(), known.xy()}, {known.xy(), known.yy()}});
    Matrix lost = covariance.corner(2, 2).minus(spread);
    return new Moments(
        time,
        mean.plus(gain.times(shift)),
        covariance.minus(gain.times(lost).times(gain.transposed())));
  }

  /** With a velocity that fades, and the spread of someone who has at least a walker's speed. */
  public Whereabouts predicted(double later) {
    double seconds = Math.max(0, later - time);
    double reach = -Whereabouts.PERSISTENCE * Math.expm1(-seconds / Whereabouts.PERSISTENCE);
    double east = mean.get(2, 0);
    double north = mean.get(3, 0);
    double squared = east * east + north * north + covariance.get(2, 2) + covariance.get(3, 3);
    Whereabouts spread =
        place().later(later, Math.max(TravelMode.WALK.speed(), Math.sqrt(squared)));
    // What the mean velocity explains is no part of the spread.
    return spread
        .at(later, spread.x() + reach * east, spread.y() + reach * north)
        .widened(-reach * reach * (east * east + north * north) / 2);
  }
}
