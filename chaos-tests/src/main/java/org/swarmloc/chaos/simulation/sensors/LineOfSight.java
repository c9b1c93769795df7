package org.swarmloc.chaos.simulation.sensors;

import java.util.Random;
import org.swarmloc.chaos.simulation.world.Body;

/** A direction in space, as a vector whose length is 1 but for noise. */
record LineOfSight(double x, double y, double z) {
  /**
   * Radians that an antenna array errs by on each axis, and how much more for each dB in the way.
   */
  private static final double NOISE = 0.04;

  private static final double NOISE_PER_DB = 0.015;

  /** The share of readings that are of a reflection, and how many times more those err. */
  private static final double REFLECTED_SHARE = 0.02;

  private static final double REFLECTED_FACTOR = 10;

  /** East, north and up, from one antenna to another. */
  static LineOfSight between(Body from, Body to) {
    double length = Math.max(from.distanceTo(to), Double.MIN_NORMAL);
    return new LineOfSight(
        (to.position().x - from.position().x) / length,
        (to.position().y - from.position().y) / length,
        (to.z() - from.z()) / length);
  }

  /**
   * As seen in axes that are turned by yaw about z, pitch about the new y, roll about the new x.
   */
  LineOfSight inAxes(double yaw, double pitch, double roll) {
    double ahead = x * StrictMath.cos(yaw) + y * StrictMath.sin(yaw);
    double left = y * StrictMath.cos(yaw) - x * StrictMath.sin(yaw);
    double up = z * StrictMath.cos(pitch) + ahead * StrictMath.sin(pitch);
    return new LineOfSight(
        ahead * StrictMath.cos(pitch) - z * StrictMath.sin(pitch),
        left * StrictMath.cos(roll) + up * StrictMath.sin(roll),
        up * StrictMath.cos(roll) - left * StrictMath.sin(roll));
  }

  /** With an array's error, behind so many dB. Near the poles, the azimuth thus errs far more. */
  LineOfSight measured(double blocked, Random random) {
    double sigma = NOISE + NOISE_PER_DB * blocked;
    if (random.nextDouble() < REFLECTED_SHARE) {
      sigma *= REFLECTED_FACTOR;
    }
    return new LineOfSight(
        x + sigma * random.nextGaussian(),
        y + sigma * random.nextGaussian(),
        z + sigma * random.nextGaussian());
  }

  double azimuth() {
    return Resolution.angle(StrictMath.atan2(y, x));
  }

  double elevation() {
    return Resolution.angle(StrictMath.atan2(z, Math.sqrt(x * x + y * y)));
  }
}
