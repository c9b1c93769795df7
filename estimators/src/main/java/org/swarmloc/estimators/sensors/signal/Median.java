package org.swarmloc.estimators.sensors.signal;

import java.util.stream.DoubleStream;

/** The middle of some numbers, which a few wild ones do not move. */
final class Median {
  private Median() {}

  /** Of at least one. */
  static double of(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
