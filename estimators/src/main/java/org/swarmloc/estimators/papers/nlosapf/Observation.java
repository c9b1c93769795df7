package org.swarmloc.estimators.papers.nlosapf;

import java.util.random.RandomGenerator;

/** A measurement with Gaussian noise, as one particle sees it. */
sealed interface Observation {
  /** The square of what the particle leaves unexplained, in m². */
  double squaredResidual(Particle particle);

  /** Of the noise on each axis, in m². */
  double variance(Particle particle);

  int dimensions();

  /** Moves a particle to a random one of the places that this measurement alone allows. */
  void place(Particle particle, RandomGenerator random);

  /** Up to a constant, for a position that is itself uncertain by so many m² on each axis. */
  default double logLikelihood(Particle particle, double slack) {
    double variance = variance(particle) + slack;
    return -(squaredResidual(particle) / variance + dimensions() * Math.log(variance)) / 2;
  }

  /** One row of equation 2.5, to an anchor that is {@code rise} metres higher than the node. */
  record Range(double x, double y, double rise, double measured) implements Observation {
    /** Keeps the bias finite far beyond a radio's reach: e⁵ is 150 m. */
    private static final double MAX_LOG_BIAS = 5;

    /** Equation 2.3. */
    private static double bias(double[] theta, double distance) {
      double log = Unknown.BETA0.of(theta) + Unknown.BETA1.of(theta) * distance;
      return Math.exp(Math.min(log, MAX_LOG_BIAS));
    }

    @Override
    public double squaredResidual(Particle particle) {
      double east = particle.x - x;
      double north = particle.y - y;
      double distance = Math.sqrt(east * east + north * north + rise * rise);
      double residual = measured - distance - bias(particle.theta, distance);
      return residual * residual;
    }

    @Override
    public double variance(Particle particle) {
      return Math.exp(2 * Unknown.RANGE_NOISE.of(particle.theta));
    }

    @Override
    public int dimensions() {
      return 1;
    }

    @Override
    public void place(Particle particle, RandomGenerator random) {
      double distance = random.nextGaussian(measured, Math.sqrt(variance(particle)));
      double radius = Math.sqrt(Math.abs(distance * distance - rise * rise));
      double bearing = random.nextDouble(2 * Math.PI);
      particle.x = x + radius * Math.cos(bearing);
      particle.y = y + radius * Math.sin(bearing);
    }
  }

  /** A position from outside, which the paper does not have. */
  record Fix(double x, double y, double sigma) implements Observation {
    @Override
    public double squaredResidual(Particle particle) {
      return (particle.x - x) * (particle.x - x) + (particle.y - y) * (particle.y - y);
    }

    @Override
    public double variance(Particle particle) {
      return sigma * sigma;
    }

    @Override
    public int dimensions() {
      return 2;
    }

    @Override
    public void place(Particle particle, RandomGenerator random) {
      particle.x = random.nextGaussian(x, sigma);
      particle.y = random.nextGaussian(y, sigma);
    }
  }
}
