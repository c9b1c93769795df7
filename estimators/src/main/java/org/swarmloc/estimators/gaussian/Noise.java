package org.swarmloc.estimators.gaussian;

import java.util.Arrays;

/** The error in a scalar measurement that is not the node's own, split as a node's error is. */
public final class Noise {
  /** Names of sources, ascending, and the measurement's coefficient on each. */
  public final long[] sources;

  public final float[] coefficients;

  /** Variance that is shared with nothing. */
  public final double independent;

  /** Variance whose correlation with the node's dependent error is unknown. */
  public final double dependent;

  public Noise(long[] sources, float[] coefficients, double independent, double dependent) {
    this.sources = sources;
    this.coefficients = coefficients;
    this.independent = independent;
    this.dependent = dependent;
  }

  public static Noise white(double variance) {
    return new Noise(new long[0], new float[0], variance, 0);
  }

  public Noise plus(double moreIndependent, double moreDependent) {
    return new Noise(
        sources, coefficients, independent + moreIndependent, dependent + moreDependent);
  }

  /** The sum of two peers' errors. */
  public Noise plus(Noise other) {
    if (sources.length == 0) {
      return other.plus(independent, dependent);
    }
    var names = new long[sources.length + other.sources.length];
    var values = new float[names.length];
    int count = 0;
    for (int a = 0, b = 0; a < sources.length || b < other.sources.length; count++) {
      long mine = a < sources.length ? sources[a] : Long.MAX_VALUE;
      long theirs = b < other.sources.length ? other.sources[b] : Long.MAX_VALUE;
      names[count] = Math.min(mine, theirs);
      values[count] =
          (mine <= theirs ? coefficients[a++] : 0) + (theirs <= mine ? other.coefficients[b++] : 0);
    }
    return new Noise(
        Arrays.copyOf(names, count),
        Arrays.copyOf(values, count),
        independent + other.independent,
        dependent + other.dependent);
  }

  /**
   * The same error for a node that has taken on some of it already, with more that it may share.
   */
  public Noise heardBefore(double moreDependent) {
    return new Noise(sources, coefficients, 0, independent + dependent + moreDependent);
  }

  /** With one more named source. */
  public Noise plusSource(long source, double coefficient) {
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

  public double variance() {
    return independent + dependent + Vectors.dot(coefficients, coefficients, coefficients.length);
  }
}
