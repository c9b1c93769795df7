package org.swarmloc.estimators.gaussian;

/**
 * One scalar measurement set against a belief: a Kalman update with the cross-covariance that the
 * factors give, and a {@link SplitIntersection} for the dependent parts.
 */
public final class Innovation {
  /** What an update did: the state moved by gain times innovation, of the given variance. */
  public static final class Correction {
    public final double[] gain;
    public final double innovation;
    public final double variance;

    /** Whether that variance is a bound from intersection, and so too large to learn from. */
    public final boolean bounded;

    private Correction(double[] gain, double innovation, double variance, boolean bounded) {
      this.bounded = bounded;
      this.gain = gain;
      this.innovation = innovation;
      this.variance = variance;
    }
  }

  private final FactoredGaussian belief;
  private final Gradient gradient;
  private final Noise noise;

  /** The innovation's coefficient on each source that the belief holds. */
  private final float[] coefficients;

  /** The positions in the noise of the sources that the belief does not hold. */
  private final int[] foreign;

  private int foreignCount;
  private double namedVariance;
  private final double ownIndependent;
  private final double ownDependent;

  public Innovation(FactoredGaussian belief, Gradient gradient, Noise noise) {
    this.belief = belief;
    this.gradient = gradient;
    this.noise = noise;
    ownIndependent = Math.max(0, gradient.form(belief.independent, gradient));
    ownDependent = Math.max(0, gradient.form(belief.dependent, gradient));
    Factors factors = belief.factors;
    coefficients = gradient.times(factors);
    foreign = new int[noise.sources.length];
    int next = 0;
    for (int rank = 0; rank < coefficients.length && next < foreign.length; rank++) {
      long source = factors.source(rank);
      for (; next < foreign.length && noise.sources[next] < source; next++) {
        addForeign(next);
      }
      if (next < foreign.length && noise.sources[next] == source) {
        coefficients[factors.column(rank)] += noise.coefficients[next++];
      }
    }
    namedVariance += Vectors.dot(coefficients, coefficients, coefficients.length);
    for (; next < foreign.length; next++) {
      addForeign(next);
    }
  }

  private void addForeign(int position) {
    foreign[foreignCount++] = position;
    namedVariance += (double) noise.coefficients[position] * noise.coefficients[position];
  }

  /** For testing the innovation: the two dependent parts are taken as uncorrelated. */
  public double variance() {
    return namedVariance + ownIndependent + ownDependent + noise.independent + noise.dependent;
  }

  /**
   * Corrects the belief, which must not have changed since this was made.
   *
   * @param innovation the measurement less its prediction
   */
  public Correction apply(double innovation) {
    double[] independentCross = gradient.times(belief.independent);
    double[] dependentCross = gradient.times(belief.dependent);
    double[] gain = independentCross.clone();
    belief.factors.addCovariancesTo(gain, coefficients);
    double independent = ownIndependent + noise.independent;
    double dependent = ownDependent + noise.dependent;
    if (noise.dependent > 0 && ownDependent > FactoredGaussian.NOTHING) {
      var intersection =
          new SplitIntersection(belief, dependentCross, ownDependent, noise.dependent);
      double weight = intersection.bestWeight(gain, namedVariance + independent);
      intersection.inflate(weight);
      for (int i = 0; i < gain.length; i++) {
        dependentCross[i] /= weight;
      }
      dependent = ownDependent / weight + noise.dependent / (1 - weight);
    }
    double variance = namedVariance + independent + dependent;
    for (int i = 0; i < gain.length; i++) {
      gain[i] = (gain[i] + dependentCross[i]) / variance;
    }

    Vectors.addScaled(belief.mean, gain, innovation, gain.length);
    belief.independent.joseph(gain, independentCross, independent);
    belief.dependent.joseph(gain, dependentCross, dependent);
    for (int i = 0; i < gain.length; i++) {
      belief.factors.addToRow(i, coefficients, -gain[i]);
    }
    var sources = new long[foreignCount];
    var taken = new float[foreignCount];
    for (int k = 0; k < foreignCount; k++) {
      sources[k] = noise.sources[foreign[k]];
      taken[k] = -noise.coefficients[foreign[k]];
    }
    belief.admit(sources, taken, gain);
    return new Correction(gain, innovation, variance, noise.dependent > 0);
  }
}
