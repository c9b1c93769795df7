package org.swarmloc.estimators.collaborative;

import org.swarmloc.estimators.collaborative.state.SummaryDetail;

/**
 * The other end of a range: an anchor, which is exact, or a peer as its summary gives it.
 *
 * @param rise how far it is above this node, in metres
 */
record FarEnd(double x, double y, double rise, int floor, SummaryDetail detail) {
  /** A summary covers x, y, the range bias at its end, and the scale. */
  static final int QUANTITIES = 4;

  /** Whether a detail has the right shape, and only finite numbers. */
  static boolean sound(SummaryDetail detail) {
    if (detail.getFactorsCount() != QUANTITIES * detail.getSourcesCount()
        || detail.getIndependentCount() != QUANTITIES * QUANTITIES
        || detail.getDependentCount() != QUANTITIES * QUANTITIES) {
      return false;
    }
    for (int f = 1; f < detail.getSourcesCount(); f++) {
      if (detail.getSources(f - 1) >= detail.getSources(f)) {
        return false;
      }
    }
    double sum = detail.getBias() + detail.getScale() + detail.getWhiteVariance();
    sum += detail.getTravelled();
    for (double value : detail.getSoloList()) {
      sum += value;
    }
    for (int i = 0; i < detail.getFactorsCount(); i++) {
      sum += detail.getFactors(i);
    }
    for (int i = 0; i < detail.getIndependentCount(); i++) {
      sum += detail.getIndependent(i) + detail.getDependent(i);
    }
    return Double.isFinite(sum);
  }

  /** This end's error in a weighted sum of its four quantities. */
  Noise error(double... weights) {
    var sources = new long[detail.getSourcesCount()];
    var coefficients = new double[sources.length];
    for (int f = 0; f < sources.length; f++) {
      sources[f] = detail.getSources(f);
    }
    for (int q = 0; q < QUANTITIES; q++) {
      for (int f = 0; f < sources.length && weights[q] != 0; f++) {
        coefficients[f] += weights[q] * detail.getFactors(f * QUANTITIES + q);
      }
    }
    double independent = 0;
    double dependent = 0;
    for (int i = 0; i < detail.getIndependentCount(); i++) {
      double weight = weights[i / QUANTITIES] * weights[i % QUANTITIES];
      independent += weight * detail.getIndependent(i);
      dependent += weight * detail.getDependent(i);
    }
    return new Noise(sources, coefficients, Math.max(0, independent), Math.max(0, dependent));
  }
}
