package org.swarmloc.estimators.papers.nlosapf;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** One state of equation 2.4, in metres and m/s, with its own guess at the parameters. */
final class Particle {
  /** How many numbers {@link #values} gives. */
  static final int SIZE = 5 + Unknown.COUNT;

  final double[] theta = new double[Unknown.COUNT];
  double x;
  double vx;
  double y;
  double vy;
  double logWeight;

  void copyState(Particle other) {
    x = other.x;
    vx = other.vx;
    y = other.y;
    vy = other.vy;
  }

  /** Equation 2.4 without its noise. */
  void coast(double seconds) {
    x += vx * seconds;
    y += vy * seconds;
  }

  /** The w of equation 2.4: white acceleration, and a random walk of the position beside it. */
  void disturb(double seconds, RandomGenerator random) {
    if (seconds == 0) {
      return;
    }
    double kick = Math.exp(Unknown.VELOCITY_NOISE.of(theta)) * Math.sqrt(seconds);
    double stray = Math.sqrt(strayVariance(seconds) - kick * kick * seconds * seconds / 4);
    double east = kick * random.nextGaussian();
    double north = kick * random.nextGaussian();
    vx += east;
    vy += north;
    x += east * seconds / 2 + stray * random.nextGaussian();
    y += north * seconds / 2 + stray * random.nextGaussian();
  }

  /** What Σ1 adds to the position's variance on each axis, in m². */
  double strayVariance(double seconds) {
    return seconds == 0
        ? 0
        : seconds * Math.exp(2 * Unknown.POSITION_NOISE.of(theta))
            + seconds * seconds * seconds / 3 * Math.exp(2 * Unknown.VELOCITY_NOISE.of(theta));
  }

  double[] values() {
    double[] values = {x, vx, y, vy, logWeight};
    double[] all = Arrays.copyOf(values, SIZE);
    System.arraycopy(theta, 0, all, values.length, theta.length);
    return all;
  }

  void setValues(double[] values) {
    x = values[0];
    vx = values[1];
    y = values[2];
    vy = values[3];
    logWeight = values[4];
    System.arraycopy(values, SIZE - theta.length, theta, 0, theta.length);
  }
}
