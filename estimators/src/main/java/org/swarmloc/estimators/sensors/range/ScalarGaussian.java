package org.swarmloc.estimators.sensors.range;

import java.util.List;

/** A Gaussian belief about one number. */
record ScalarGaussian(double mean, double variance) {
  boolean isProper() {
    return Double.isFinite(mean) && Double.isFinite(variance) && variance > 0;
  }

  /** The fusion with a belief that shares no evidence with this one. */
  ScalarGaussian times(ScalarGaussian other) {
    double gain = variance / (variance + other.variance);
    return new ScalarGaussian(mean + gain * (other.mean - mean), gain * other.variance);
  }

  /**
   * Covariance intersection, which is safe for any correlation, with each belief weighted by its
   * share of the information. The scatter of the means is added, so that beliefs that disagree do
   * not pass for a precise one.
   */
  static ScalarGaussian intersection(List<ScalarGaussian> beliefs) {
    double total = beliefs.stream().mapToDouble(belief -> 1 / belief.variance).sum();
    double information = 0;
    double weighted = 0;
    for (ScalarGaussian belief : beliefs) {
      information += belief.contribution(total);
      weighted += belief.contribution(total) * belief.mean;
    }
    double mean = weighted / information;
    double scatter = 0;
    for (ScalarGaussian belief : beliefs) {
      scatter += belief.contribution(total) * (belief.mean - mean) * (belief.mean - mean);
    }
    return new ScalarGaussian(mean, (1 + scatter) / information);
  }

  private double contribution(double totalInformation) {
    return 1 / (variance * totalInformation) / variance;
  }
}
