package org.swarmloc.estimators.maps.roads.lanes;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.stream.Stream;
import org.swarmloc.estimators.maps.roads.lanes.state.SavedLane;
import org.swarmloc.estimators.motion.deadreckoning.Vector;
import org.swarmloc.protocol.Measurement;

/**
 * A vehicle's acceleration to the left, from a device that is fixed in it at any angle. Up is where
 * gravity is. Left is the direction in which the acceleration goes with the rate of turn, since a =
 * v·ω; until the gyroscope has shown that, it is the left of the screen.
 */
final class LateralAcceleration {
  /** In seconds. The thesis finds no loss down to 5 Hz (5.5.4.3). */
  static final double PERIOD = 0.2;

  /** Samples that are kept: the slowest lane change, with its margins. */
  private static final int KEPT = 70;

  /** In samples: the memory of gravity and the gyroscope's bias, and that of the mounting. */
  private static final double MEAN_SAMPLES = 300;

  private static final double MOUNT_SAMPLES = 3000;

  /** The weight of the screen's left, in m/s² · rad/s: a fifth of one gentle lane change's. */
  private static final double SCREEN_WEIGHT = 0.02;

  private static final Vector NONE = new Vector(0, 0, 0);

  private final Deque<Vector> samples = new ArrayDeque<>();
  private long period;
  private int rows;
  private long count;
  private Vector accelerations = NONE;
  private Vector rotations = NONE;
  private Vector gravity = NONE;
  private Vector bias = NONE;
  private Vector mount = NONE;

  LateralAcceleration(SavedLane saved) {
    period = saved.getPeriod();
    rows = saved.getRows();
    count = saved.getCount();
    var vectors = new ArrayDeque<Vector>();
    for (int i = 0; i + 3 <= saved.getVectorsCount(); i += 3) {
      vectors.add(Vector.of(saved.getVectorsList().subList(i, i + 3)));
    }
    if (vectors.size() >= 5) {
      accelerations = vectors.remove();
      rotations = vectors.remove();
      gravity = vectors.remove();
      bias = vectors.remove();
      mount = vectors.remove();
      samples.addAll(vectors);
    }
  }

  void save(SavedLane.Builder saved) {
    saved.setPeriod(period).setRows(rows).setCount(count);
    Stream.concat(Stream.of(accelerations, rotations, gravity, bias, mount), samples.stream())
        .forEach(vector -> saved.addAllVectors(vector.values()));
  }

  /**
   * Takes a row, and says whether that has completed a sample.
   *
   * @param cruising false where braking into turns would be taken for the mounting
   */
  boolean add(double time, Measurement.Imu imu, boolean cruising) {
    long now = (long) Math.floor(time / PERIOD);
    boolean completes = rows > 0 && now != period;
    if (completes) {
      complete(now - period, cruising);
    }
    period = now;
    rows++;
    accelerations = accelerations.plus(new Vector(imu.getAx(), imu.getAy(), imu.getAz()), 1);
    rotations = rotations.plus(new Vector(imu.getGx(), imu.getGy(), imu.getGz()), 1);
    return completes;
  }

  /** In m/s², oldest first, and with an offset that drifts. */
  double[] latest() {
    Vector up = gravity.unit(Vector.Z);
    Vector left = mount.plus(Vector.X, -SCREEN_WEIGHT).across(up).unit(Vector.Y);
    return samples.stream().mapToDouble(left::dot).toArray();
  }

  private void complete(long periods, boolean cruising) {
    Vector acceleration = accelerations.times(1.0 / rows);
    Vector rotation = rotations.times(1.0 / rows);
    double share = 1 / Math.min((double) ++count, MEAN_SAMPLES);
    gravity = gravity.times(1 - share).plus(acceleration, share);
    bias = bias.times(1 - share).plus(rotation, share);
    if (cruising) {
      double turning = rotation.plus(bias, -1).dot(gravity.unit(Vector.Z));
      mount = mount.times(1 - 1 / MOUNT_SAMPLES).plus(acceleration.plus(gravity, -1), turning);
    }
    // A slower device's sample stands for the periods that it skips, up to a second's worth.
    if (periods < 0 || periods * PERIOD > 1.1) {
      samples.clear();
    } else {
      samples.addAll(Collections.nCopies((int) periods, acceleration));
    }
    while (samples.size() > KEPT) {
      samples.remove();
    }
    accelerations = NONE;
    rotations = NONE;
    rows = 0;
  }
}
