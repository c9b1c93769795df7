package org.swarmloc.estimators.motion;

import org.swarmloc.estimators.site.NodeKind;

/**
 * How a kind of node moves when nothing measures its motion: its velocity wanders about zero (an
 * Ornstein-Uhlenbeck process).
 *
 * @param speed the deviation of the velocity on each axis while moving, in m/s
 * @param memory how long a velocity lasts, in seconds
 * @param level the share of that variance to start from; the rest is learnt
 * @param least the smallest share that may be learnt
 * @param varied whether nodes of this kind differ so much that the memory is learnt too
 * @param mayRide whether it may turn out to go as fast as a vehicle
 */
public record Agility(
    double speed, double memory, double level, double least, boolean varied, boolean mayRide) {
  public static Agility of(NodeKind kind) {
    return switch (kind) {
      case PERSON, UNKNOWN -> new Agility(1.0, 4, 1, 0.1, false, kind == NodeKind.UNKNOWN);
      case ROBOT -> new Agility(0.6, 5, 1, 0.1, true, false);
      case VEHICLE -> new Agility(6.0, 20, 1, 0.02, false, true);
      // At rest until its ranges say otherwise, and then carried at a brisk walk.
      case ASSET -> new Agility(1.2, 5, 1e-8, 1e-8, false, false);
    };
  }

  /** The same accelerations, with velocities that last for another time. */
  public Agility lasting(double seconds) {
    return new Agility(speed * Math.sqrt(seconds / memory), seconds, level, least, varied, mayRide);
  }

  /** Whether this kind stands quite still between its moves. */
  public boolean rests() {
    return level < 1;
  }

  /** The share of a velocity that is left after some seconds. */
  public double decay(double seconds) {
    return Math.exp(-seconds / memory);
  }

  /** The metres that each m/s of present velocity carries the node in some seconds. */
  public double reach(double seconds) {
    return -memory * Math.expm1(-seconds / memory);
  }

  /** The variance on each axis of the velocity gained in some seconds. */
  public double velocityNoise(double seconds) {
    return -speed * speed * Math.expm1(-2 * seconds / memory);
  }

  /** The covariance of that velocity with the displacement that it caused. */
  public double crossNoise(double seconds) {
    return speed * speed * reach(seconds) * reach(seconds) / memory;
  }

  /** The variance on each axis of that displacement. */
  public double positionNoise(double seconds) {
    double t = seconds / memory;
    double lost = -Math.expm1(-t);
    // The closed form cancels to nothing for short steps; its series does not.
    double shape = t < 1e-3 ? 2 * t * t * t / 3 : 2 * t - 2 * lost - lost * lost;
    return speed * speed * memory * memory * shape;
  }

  /** The variance on each axis of the displacement in some seconds, from an unknown velocity. */
  public double wander(double seconds) {
    return positionNoise(seconds) + speed * speed * reach(seconds) * reach(seconds);
  }
}
