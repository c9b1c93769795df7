package org.swarmloc.estimators.fusion;

import java.util.Arrays;

/** The error in a scalar measurement that is not the node's own, split as a node's error is. */
final class Noise {
  /** Names of sources, ascending, and the measurement's coefficient on each. */
  final long[] sources;

  final float[] coefficients;

  /** Variance that is shared with nothing. */
  final double independent;

  /** Variance whose correlation with the node's dependent error is unknown. */
  final double dependent;

  Noise(long[] sources, float[] coefficients, double independent, double dependent) {
    this.sources = sources;
    this.coefficients = coefficients;
    this.independent = independent;
    this.dependent = dependent;
  }

  static Noise white(double variance) {
    return new Noise(new long[0], new float[0], variance, 0);
  }

  Noise plus(double moreIndependent, double moreDependent) {
    return new Noise(
        sources, coefficients, independent + moreIndependent, dependent + moreDependent);
  }

  /** With one more named source. */
  Noise plusSource(long source, double coefficient) {
    int found = Arrays.binarySearch(sources, source);
    if (found >= 0) {
      return plus(coefficient * coefficient, 0);
    }
    int at = -found - 1;
    var names = Arrays.copyOf(sources, sources.length + 1);
    var values = Arrays.copyOf(coefficients, names.length);
    System.arraycopy(sources, at, names, at + 1, sources.length - at);
    System.arraycopy(coefficients, at, values, at + 1, sources.length - at);
    names[at] = source;
    values[at] = (float) coefficient;
    return new Noise(names, values, independent, dependent);
  }

  double variance() {
    return independent + dependent + Vectors.dot(coefficients, coefficients, coefficients.length);
  }
}
