package org.swarmloc.chaos.checks;

import org.swarmloc.chaos.history.History;

/** How far a run's figures may stray by luck alone. */
final class SamplingError {
  /** For each check of each run, so that a sweep of 1,000 seeds cries wolf once in a hundred. */
  static final double FALSE_ALARM = 1e-5;

  /** The standard normal deviate that is exceeded with that probability. */
  static final double DEVIATIONS = 4.265;

  /**
   * Seconds for which an error lasts: the half minute of a GNSS error, and about the time for which
   * someone stays behind one wall. A node gives one independent sample in this time.
   */
  static final double CORRELATION_TIME = 30;

  private SamplingError() {}

  static double independent(long samples) {
    return samples * History.SAMPLE_PERIOD / CORRELATION_TIME;
  }
}
