package org.swarmloc.chaos.simulation.motion;

/**
 * The limits of a body's motion.
 *
 * @param speed in m/s
 * @param acceleration in m/s², to speed up and to brake
 * @param turnRate in rad/s
 */
public record Gait(double speed, double acceleration, double turnRate) {
  public static final Gait WALK = new Gait(1.3, 1.5, 3);

  /** Feeling one's way through smoke. */
  public static final Gait SEARCH = new Gait(0.7, 1, 2);

  /** Measured on the level. */
  public static final Gait STAIRS = new Gait(0.6, 1.5, 3);

  public static final Gait TRACKED_ROBOT = new Gait(0.6, 0.5, 0.8);

  /** At the usual indoor limit of 8 km/h. */
  public static final Gait FORKLIFT = new Gait(2.2, 0.8, 0.9);

  /** The same, for someone quicker or slower by a factor. */
  public Gait times(double factor) {
    return new Gait(speed * factor, acceleration, turnRate);
  }
}
