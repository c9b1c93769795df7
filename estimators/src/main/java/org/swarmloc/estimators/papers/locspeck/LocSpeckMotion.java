package org.swarmloc.estimators.papers.locspeck;

import java.util.random.RandomGenerator;
import org.swarmloc.estimators.motion.deadreckoning.Step;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.protocol.Measurement;

/**
 * The time update, line 7 of Algorithm 1. Every variance grows in proportion to distance, angle or
 * time, so the rate at which rows come does not matter.
 */
final class LocSpeckMotion {
  /** m² for each metre: 10 cm after one metre, as from a step counter or wheels that slip. */
  private static final double ALONG_VARIANCE = 0.1 * 0.1;

  /** m² for each metre: sideways slip is about half of that. */
  private static final double ACROSS_VARIANCE = 0.05 * 0.05;

  /** rad² for each radian turned: a tenth of a turn's angle, as for distance. */
  private static final double TURN_VARIANCE = 0.1 * 0.1;

  /** rad² for each metre: unequal wheels, or strides, bend a straight path by a few degrees. */
  private static final double VEER_VARIANCE = 0.05 * 0.05;

  /** rad² for each second: a cheap gyroscope drifts by some degrees in a minute. */
  private static final double DRIFT_VARIANCE = 0.01 * 0.01;

  /** The share by which a step's length is off, for stride and phone together. */
  private static final double STRIDE_SIGMA = 0.2;

  /** In radians: how far a compass is off indoors. */
  private static final double COMPASS_SIGMA = 0.25;

  /** How much of that error is left after a step: it changes over some fifteen metres. */
  private static final double COMPASS_PERSISTENCE = 0.95;

  /** An error of more deviations than this is a heading that no compass has set yet. */
  private static final double COMPASS_GATE = 3;

  private LocSpeckMotion() {}

  /**
   * The random walk of a node without odometry, in m² a second on each axis: the square of how far
   * its kind goes along one axis in a second.
   */
  static double diffusion(NodeKind kind) {
    return switch (kind) {
      case PERSON, UNKNOWN -> 1;
      case ROBOT, ASSET -> 0.5 * 0.5;
      case VEHICLE -> 3 * 3;
    };
  }

  /** Adds independent errors of the given variances, in m² on each axis and rad². */
  static void scatter(
      LocSpeckParticles cloud, double variance, double headingVariance, RandomGenerator random) {
    double sigma = Math.sqrt(variance);
    double headingSigma = Math.sqrt(headingVariance);
    for (int i = 0; i < cloud.size(); i++) {
      cloud.x[i] += sigma * random.nextGaussian();
      cloud.y[i] += sigma * random.nextGaussian();
      cloud.heading[i] += headingSigma * random.nextGaussian();
    }
  }

  /** Dead reckoning along the chord of the arc that the row describes. */
  static void drive(
      LocSpeckParticles cloud, Measurement.Odometry row, double seconds, RandomGenerator random) {
    double length = Math.abs(row.getDistance());
    double alongSigma = Math.sqrt(ALONG_VARIANCE * length);
    double acrossSigma = Math.sqrt(ACROSS_VARIANCE * length);
    double turnSigma =
        Math.sqrt(
            TURN_VARIANCE * Math.abs(row.getTurn())
                + VEER_VARIANCE * length
                + DRIFT_VARIANCE * seconds);
    for (int i = 0; i < cloud.size(); i++) {
      double turn = row.getTurn() + turnSigma * random.nextGaussian();
      double along = row.getDistance() + alongSigma * random.nextGaussian();
      double across = acrossSigma * random.nextGaussian();
      double cos = Math.cos(cloud.heading[i] + turn / 2);
      double sin = Math.sin(cloud.heading[i] + turn / 2);
      cloud.x[i] += along * cos - across * sin;
      cloud.y[i] += along * sin + across * cos;
      cloud.heading[i] += turn;
    }
  }

  /** Pedestrian dead reckoning, given the heading that the step before this one reported. */
  static void step(
      LocSpeckParticles cloud, Step step, double headingBefore, RandomGenerator random) {
    double fresh = COMPASS_SIGMA * Math.sqrt(1 - COMPASS_PERSISTENCE * COMPASS_PERSISTENCE);
    for (int i = 0; i < cloud.size(); i++) {
      double error = Math.IEEEremainder(cloud.heading[i] - headingBefore, 2 * Math.PI);
      if (!step.oriented()) {
        error += Math.sqrt(VEER_VARIANCE * step.length()) * random.nextGaussian();
      } else if (Math.abs(error) > COMPASS_GATE * COMPASS_SIGMA) {
        error = COMPASS_SIGMA * random.nextGaussian();
      } else {
        error = COMPASS_PERSISTENCE * error + fresh * random.nextGaussian();
      }
      double length = step.length() * (1 + STRIDE_SIGMA * random.nextGaussian());
      cloud.heading[i] = step.heading() + error;
      cloud.x[i] += length * Math.cos(cloud.heading[i]);
      cloud.y[i] += length * Math.sin(cloud.heading[i]);
    }
  }
}
