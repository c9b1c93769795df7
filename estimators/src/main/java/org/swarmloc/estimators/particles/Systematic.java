package org.swarmloc.estimators.particles;

import java.util.random.RandomGenerator;

/** Systematic resampling: one random offset, and then even steps through the weights. */
public final class Systematic {
  private Systematic() {}

  /** Fills {@code parents} with indices of the weights, which sum to 1. */
  public static void draw(double[] weights, int[] parents, RandomGenerator random) {
    double offset = random.nextDouble();
    double cumulative = weights[0];
    int source = 0;
    for (int i = 0; i < parents.length; i++) {
      while (cumulative < (i + offset) / parents.length && source < weights.length - 1) {
        source++;
        cumulative += weights[source];
      }
      parents[i] = source;
    }
  }
}
