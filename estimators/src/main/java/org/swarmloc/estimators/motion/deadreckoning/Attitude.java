package org.swarmloc.estimators.motion.deadreckoning;

import org.swarmloc.estimators.motion.deadreckoning.state.SavedAttitude;
import org.swarmloc.protocol.Measurement;

/**
 * Which way up and north lie in a device's axes: from its quaternion, or else from a complementary
 * filter that follows the gyroscope and leans towards gravity and the magnetic field.
 */
final class Attitude {
  /** In seconds: several steps, so that their jolts cancel. */
  private static final double GRAVITY_MEMORY = 2;

  /** In seconds: long enough to walk past a steel pillar, too short for a gyroscope to drift. */
  private static final double COMPASS_MEMORY = 8;

  /** In µT. The Earth's field is 22 to 67; far outside that, a magnet is near. */
  private static final double WEAKEST_FIELD = 15;

  private static final double STRONGEST_FIELD = 90;

  /** The sine of the slope past which an axis is too steep to give a heading. */
  private static final double STEEP = 0.85;

  private boolean started;
  private boolean oriented;
  private Vector up = Vector.Z;
  private Vector north = Vector.Y;

  Attitude(SavedAttitude saved) {
    started = saved.getUpCount() > 0;
    oriented = saved.getOriented();
    if (started) {
      up = Vector.of(saved.getUpList());
      north = Vector.of(saved.getNorthList());
    }
  }

  SavedAttitude save() {
    var saved = SavedAttitude.newBuilder().setOriented(oriented);
    return (started ? saved.addAllUp(up.values()).addAllNorth(north.values()) : saved).build();
  }

  void take(Measurement.Imu row, double seconds) {
    if (!fromQuaternion(row)) {
      fromSensors(row, seconds);
    }
    started = true;
  }

  boolean oriented() {
    return oriented;
  }

  /**
   * Where the holder faces. A phone's x axis points to the holder's right, whether it is held flat
   * or upright. On its side, it faces out of its back.
   */
  double heading() {
    Vector forward = Math.abs(up.x()) < STEEP ? up.cross(Vector.X) : Vector.Z.times(-1);
    return Math.atan2(forward.dot(north), forward.dot(north.cross(up)));
  }

  private boolean fromQuaternion(Measurement.Imu row) {
    double x = row.getQx();
    double y = row.getQy();
    double z = row.getQz();
    double w = row.getQw();
    double norm = x * x + y * y + z * z + w * w;
    // Devices send zeros until their own filter has settled.
    if (!row.hasQw() || norm == 0) {
      return false;
    }
    double s = 2 / norm;
    north = new Vector(s * (x * y + z * w), 1 - s * (x * x + z * z), s * (y * z - x * w));
    up = new Vector(s * (x * z - y * w), s * (y * z + x * w), 1 - s * (x * x + y * y));
    oriented = true;
    return true;
  }

  private void fromSensors(Measurement.Imu row, double seconds) {
    // As the device turns one way, the world turns the other in its axes.
    Vector turn = new Vector(row.getGx(), row.getGy(), row.getGz()).times(-seconds);
    Vector gravity = new Vector(row.getAx(), row.getAy(), row.getAz()).unit(up);
    up = started ? up.turned(turn).plus(gravity, seconds / GRAVITY_MEMORY).unit(up) : gravity;
    north = north.turned(turn).across(up).unit(up.cross(Vector.X).unit(Vector.Y));
    var field = new Vector(row.getMx(), row.getMy(), row.getMz());
    if (field.length() > WEAKEST_FIELD && field.length() < STRONGEST_FIELD) {
      Vector compass = field.across(up).unit(north);
      north = oriented ? north.plus(compass, seconds / COMPASS_MEMORY).unit(north) : compass;
      oriented = true;
    }
  }
}
