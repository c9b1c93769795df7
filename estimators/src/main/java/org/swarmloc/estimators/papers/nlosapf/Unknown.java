package org.swarmloc.estimators.papers.nlosapf;

import java.util.random.RandomGenerator;

/** The parameters that the filter learns, each on a scale on which its prior is normal. */
enum Unknown {
  /** Equation 2.3: the bias at no distance is 10 cm, within a factor of e. */
  BETA0(Math.log(0.1), 1),
  /** Equation 2.3, per metre: the bias may well double in ten metres. */
  BETA1(0, 0.07),
  /** Of Σ1: the logarithm of the metres by which the position strays in a second. */
  POSITION_NOISE(Math.log(0.1), 0.7),
  /** Of Σ1: the logarithm of the m/s by which the velocity changes in a second. */
  VELOCITY_NOISE(Math.log(0.5), 0.7),
  /** Of Σ2: the logarithm of a range's standard deviation in metres. */
  RANGE_NOISE(Math.log(0.2), 0.7);

  static final int COUNT = values().length;

  private final double mean;
  private final double sigma;

  Unknown(double mean, double sigma) {
    this.mean = mean;
    this.sigma = sigma;
  }

  double draw(RandomGenerator random) {
    return random.nextGaussian(mean, sigma);
  }

  /** Its value in a vector of all of them. */
  @SuppressWarnings("EnumOrdinal") // the order is that of the saved state
  double of(double[] theta) {
    return theta[ordinal()];
  }
}
