package org.swarmloc.estimators.sensors.barometer;

import java.util.List;

/**
 * Turns one barometer's readings into changes of height, in which the weather has no part.
 *
 * <p>The two differ in speed: stairs take 0.15 m/s or more, and a storm front is worth 0.01 m/s. So
 * while the node is level, a reference follows the readings slowly and nothing is reported. Once
 * they leave the reference, every change is reported, until they have been steady for a while.
 */
public final class Altimeter {
  /** The standard deviation, in metres, of the sum of the changes over one climb. */
  public static final double CLIMB_SIGMA = 0.5;

  /** Metres over which pressure falls by a factor of e, in air at 20 degrees Celsius. */
  private static final double SCALE_HEIGHT = 8580;

  private static final double SEA_LEVEL_HPA = 1013.25;

  /** Seconds over which readings are averaged: a phone's are good to about 0.3 m each. */
  private static final double SMOOTHING = 2;

  /** Seconds by which the reference lags the weather. */
  private static final double REFERENCE_LAG = 30;

  /** In m/s: 4 hPa an hour, which only a violent front reaches. */
  private static final double FASTEST_WEATHER = 0.01;

  /** Metres from the reference at which a climb begins; more than lifting a phone to the ear. */
  private static final double ONSET = 1.1;

  /** A climb ends once the height has stayed within so many metres for so many seconds. */
  private static final double STEADY_BAND = 0.5;

  private static final double STEADY_TIME = 8;

  private static final int SAVED_VALUES = 8;

  private double time = Double.NaN;
  private double last;
  private double beforeLast;
  private double smooth;
  private double reference;

  /** Where and since when a climb has paused; the time is NaN while the node is level. */
  private double pausedAt;

  private double pausedSince = Double.NaN;
  private double climbed;

  /** One that has had no reading. */
  public Altimeter() {}

  /**
   * Goes on from what {@link #save} gave; an empty list is a fresh start.
   *
   * @throws IndexOutOfBoundsException if values are missing
   */
  public Altimeter(List<Double> saved) {
    if (!saved.isEmpty()) {
      time = saved.get(0);
      last = saved.get(1);
      beforeLast = saved.get(2);
      smooth = saved.get(3);
      reference = saved.get(4);
      pausedAt = saved.get(5);
      pausedSince = saved.get(6);
      climbed = saved.get(SAVED_VALUES - 1);
    }
  }

  /** Takes a reading, and gives the metres risen since the one before: exactly 0 while level. */
  public double add(double at, double hpa) {
    double height = SCALE_HEIGHT * Math.log(SEA_LEVEL_HPA / hpa);
    if (Double.isNaN(time)) {
      time = at;
      last = beforeLast = smooth = reference = height;
      return 0;
    }
    double gap = Math.max(0, at - time);
    time += gap;
    // The median of three drops the spike of a slammed door, but would hold sparse readings back.
    double plausible = gap < SMOOTHING ? median(beforeLast, last, height) : height;
    beforeLast = gap < SMOOTHING ? last : height;
    last = height;
    smooth += (plausible - smooth) * -Math.expm1(-gap / SMOOTHING);

    boolean outOfReach = Math.abs(smooth - reference) > ONSET + FASTEST_WEATHER * gap;
    boolean brokenOff = gap > REFERENCE_LAG;
    if (!outOfReach && (!isClimbing() || brokenOff)) {
      pausedSince = Double.NaN;
      reference += (smooth - reference) * -Math.expm1(-gap / REFERENCE_LAG);
      return 0;
    }
    if (!isClimbing() || Math.abs(smooth - pausedAt) > STEADY_BAND) {
      pausedAt = smooth;
      pausedSince = time;
    } else if (time - pausedSince >= STEADY_TIME) {
      pausedSince = Double.NaN;
    }
    double rise = smooth - reference;
    reference = smooth;
    climbed += rise;
    return rise;
  }

  /** Whether the node is changing height, or was a few seconds ago. */
  public boolean isClimbing() {
    return !Double.isNaN(pausedSince);
  }

  /** The sum of all that {@link #add} has given. */
  public double climbed() {
    return climbed;
  }

  /** Empty before the first reading. */
  public List<Double> save() {
    return Double.isNaN(time)
        ? List.of()
        : List.of(time, last, beforeLast, smooth, reference, pausedAt, pausedSince, climbed);
  }

  private static double median(double a, double b, double c) {
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
  }
}
