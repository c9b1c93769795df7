package org.swarmloc.estimators.papers.nlosapf;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.swarmloc.estimators.particles.Systematic;
import org.swarmloc.protocol.Estimate;

/** The weighted particles, and what a measurement does to them. */
final class Population {
  /** m/s on each axis, for a node whose motion is not known yet: a walking pace. */
  private static final double START_SPEED = 0.7;

  /** m². A square millimetre keeps the covariance invertible should all particles coincide. */
  private static final double MIN_VARIANCE = 1e-6;

  /** The effective share of the particles under which an instant takes another step. */
  private static final double DEPLETED = 0.25;

  private final double[] weights;
  private final double[] firstStage;
  private final int[] parents;
  private Particle[] particles;
  private Particle[] spare;

  private Population(int count) {
    weights = new double[count];
    firstStage = new double[count];
    parents = new int[count];
    particles = Stream.generate(Particle::new).limit(count).toArray(Particle[]::new);
    spare = Stream.generate(Particle::new).limit(count).toArray(Particle[]::new);
  }

  /** Where one measurement allows, with parameters from their priors. */
  static Population from(Observation first, int count, RandomGenerator random) {
    var population = new Population(count);
    Unknown[] unknowns = Unknown.values();
    for (Particle particle : population.particles) {
      Arrays.setAll(particle.theta, k -> unknowns[k].draw(random));
      first.place(particle, random);
      particle.vx = START_SPEED * random.nextGaussian();
      particle.vy = START_SPEED * random.nextGaussian();
    }
    population.normalise();
    return population;
  }

  static Population of(List<Double> saved) {
    var population = new Population(saved.size() / Particle.SIZE);
    var values = new double[Particle.SIZE];
    for (int i = 0; i < population.particles.length; i++) {
      int first = i * Particle.SIZE;
      Arrays.setAll(values, k -> saved.get(first + k));
      population.particles[i].setValues(values);
    }
    population.normalise();
    return population;
  }

  List<Double> save() {
    return Stream.of(particles).flatMapToDouble(p -> Arrays.stream(p.values())).boxed().toList();
  }

  /** One step of the auxiliary particle filter (Pitt and Shephard), as Liu and West extend it. */
  void step(double seconds, Observation seen, RandomGenerator random) {
    // Ranges of one instant are the rows of one vector in equation 2.5, and so share a step.
    if (seconds == 0 && effectiveShare() > DEPLETED) {
      for (Particle particle : particles) {
        particle.logWeight += seen.logLikelihood(particle, 0);
      }
      normalise();
      return;
    }
    var kernel = new LiuWest(particles, weights);
    for (int i = 0; i < particles.length; i++) {
      Particle particle = particles[i];
      kernel.shrink(particle.theta);
      particle.coast(seconds);
      firstStage[i] = seen.logLikelihood(particle, particle.strayVariance(seconds));
      particle.logWeight += firstStage[i];
    }
    normalise();
    Systematic.draw(weights, parents, random);
    for (int i = 0; i < particles.length; i++) {
      Particle child = spare[i];
      child.copyState(particles[parents[i]]);
      System.arraycopy(particles[parents[i]].theta, 0, child.theta, 0, Unknown.COUNT);
      kernel.jitter(child.theta, random);
      child.disturb(seconds, random);
      child.logWeight = seen.logLikelihood(child, 0) - firstStage[parents[i]];
    }
    swap();
  }

  /**
   * Narrows a cloud that is far wider than the noise, by a likelihood that is wider by so many m².
   * The few survivors would be a poor sample of the parameters, so those are not selected.
   */
  void narrow(double seconds, Observation seen, double slack, RandomGenerator random) {
    for (Particle particle : particles) {
      particle.coast(seconds);
      particle.disturb(seconds, random);
      particle.logWeight += seen.logLikelihood(particle, slack);
    }
    normalise();
    Systematic.draw(weights, parents, random);
    for (int i = 0; i < particles.length; i++) {
      spare[i].copyState(particles[parents[i]]);
      System.arraycopy(particles[i].theta, 0, spare[i].theta, 0, Unknown.COUNT);
      spare[i].logWeight = 0;
    }
    swap();
    scatter(slack / 16, random);
  }

  /** Adds so many m² on each axis. */
  void scatter(double variance, RandomGenerator random) {
    double sigma = Math.sqrt(variance);
    for (Particle particle : particles) {
      particle.x += sigma * random.nextGaussian();
      particle.y += sigma * random.nextGaussian();
    }
  }

  /** Whether some particle, so many seconds on, is within so many standard deviations of it. */
  boolean explains(double seconds, Observation seen, double slack, double gate) {
    var ahead = new Particle();
    for (Particle particle : particles) {
      ahead.copyState(particle);
      System.arraycopy(particle.theta, 0, ahead.theta, 0, Unknown.COUNT);
      ahead.coast(seconds);
      double variance = seen.variance(ahead) + ahead.strayVariance(seconds) + slack;
      if (seen.squaredResidual(ahead) <= gate * gate * variance) {
        return true;
      }
    }
    return false;
  }

  /** The mean and covariance of the position, so many seconds on. */
  Estimate.Builder predict(double seconds) {
    double x = 0;
    double y = 0;
    for (int i = 0; i < particles.length; i++) {
      x += weights[i] * (particles[i].x + particles[i].vx * seconds);
      y += weights[i] * (particles[i].y + particles[i].vy * seconds);
    }
    double xx = MIN_VARIANCE;
    double xy = 0;
    double yy = MIN_VARIANCE;
    for (int i = 0; i < particles.length; i++) {
      double east = particles[i].x + particles[i].vx * seconds - x;
      double north = particles[i].y + particles[i].vy * seconds - y;
      double stray = particles[i].strayVariance(seconds);
      xx += weights[i] * (east * east + stray);
      xy += weights[i] * east * north;
      yy += weights[i] * (north * north + stray);
    }
    return Estimate.newBuilder().setX(x).setY(y).setCovXx(xx).setCovXy(xy).setCovYy(yy);
  }

  /** The posterior mean of the {@link Unknown}s. */
  double[] parameters() {
    return new LiuWest(particles, weights).mean();
  }

  private double effectiveShare() {
    double squares = 0;
    for (double weight : weights) {
      squares += weight * weight;
    }
    return 1 / (squares * weights.length);
  }

  private void swap() {
    Particle[] old = particles;
    particles = spare;
    spare = old;
    normalise();
  }

  private void normalise() {
    double most = Double.NEGATIVE_INFINITY;
    for (Particle particle : particles) {
      most = Math.max(most, particle.logWeight);
    }
    double sum = 0;
    for (int i = 0; i < particles.length; i++) {
      weights[i] = Math.exp(particles[i].logWeight - most);
      sum += weights[i];
    }
    for (int i = 0; i < particles.length; i++) {
      weights[i] /= sum;
    }
  }
}
