package org.swarmloc.estimators.motion.deadreckoning;

import java.util.Optional;
import org.swarmloc.estimators.motion.deadreckoning.state.SavedPedometer;
import org.swarmloc.protocol.Measurement;

/**
 * Turns one walker's {@code imu} and {@code step} rows into steps. Needs about 10 rows a second.
 */
public final class Pedometer {
  /** In seconds. After a longer gap, the samples on either side say nothing of what was between. */
  private static final double GAP = 1;

  /** In seconds: a step's heading is the mean over about its own duration. */
  private static final double HEADING_MEMORY = 0.5;

  private final Attitude attitude;
  private final Bounce bounce;
  private double time;
  private String tag;
  private double east;
  private double north;

  public Pedometer() {
    this(SavedPedometer.getDefaultInstance());
  }

  public Pedometer(SavedPedometer saved) {
    attitude = new Attitude(saved.getAttitude());
    bounce = new Bounce(saved.getBounce());
    time = saved.hasTime() ? saved.getTime() : Double.NEGATIVE_INFINITY;
    tag = saved.getTag();
    east = saved.getEast();
    north = saved.getNorth();
  }

  public SavedPedometer save() {
    return SavedPedometer.newBuilder()
        .setTime(time)
        .setTag(tag)
        .setAttitude(attitude.save())
        .setBounce(bounce.save())
        .setEast(east)
        .setNorth(north)
        .build();
  }

  /** The step that a row reports or completes. Rows of other types give none. */
  public Optional<Step> take(Measurement row) {
    if (row.hasStep()) {
      var step = row.getStep();
      return Optional.of(new Step(row.getTime(), step.getLength(), step.getHeading(), true));
    }
    return row.hasImu() ? sample(row.getTime(), row.getImu()) : Optional.empty();
  }

  /** Whether {@code imu} rows are coming, so that no step means no walking. */
  public boolean sensing(double at) {
    return at - time <= GAP;
  }

  /** Whether they show the device at rest. */
  public boolean still(double at) {
    return sensing(at) && bounce.quiet();
  }

  private Optional<Step> sample(double at, Measurement.Imu row) {
    // Of several tags on one walker, one is followed until it falls silent.
    if (at <= time || (sensing(at) && !row.getTag().equals(tag))) {
      return Optional.empty();
    }
    double seconds = sensing(at) ? at - time : 0;
    time = at;
    tag = row.getTag();
    attitude.take(row, seconds);
    double heading = attitude.heading();
    double kept = Math.exp(-seconds / HEADING_MEMORY);
    east = kept * east + seconds * Math.cos(heading);
    north = kept * north + seconds * Math.sin(heading);
    double size = new Vector(row.getAx(), row.getAy(), row.getAz()).length();
    double length = bounce.take(at, seconds, size);
    if (length == 0) {
      return Optional.empty();
    }
    var step = new Step(at, length, Math.atan2(north, east), attitude.oriented());
    east = 0;
    north = 0;
    return Optional.of(step);
  }
}
