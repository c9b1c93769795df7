package org.swarmloc.estimators.fusion;

import org.swarmloc.estimators.fusion.state.SavedMotion;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.protocol.Measurement;

/** How a node's position and drive change with time, and how much noise that takes. */
sealed interface Motion permits FreeMotion, OdometryMotion, StepMotion {
  /**
   * The position at a time other than the belief's: the position plus {@code drive} times the
   * drive, give or take {@code variance} on each axis.
   */
  record Lead(double drive, double variance) {
    Gradient along(double east, double north) {
      return Gradient.along(east, north, drive);
    }

    double x(FactoredGaussian belief) {
      return belief.mean[State.X] + drive * belief.mean[State.DRIVE_X];
    }

    double y(FactoredGaussian belief) {
      return belief.mean[State.Y] + drive * belief.mean[State.DRIVE_Y];
    }

    Ellipse ellipse(FactoredGaussian belief) {
      return belief.ellipse(along(1, 0), along(0, 1)).plus(Ellipse.circle(variance));
    }
  }

  /** Brings the belief up to a time, if that is later than its own. */
  void advance(double time);

  /** Changes nothing. */
  Lead lead(double time);

  /** Takes the heading and speed of a fix, where it has them. */
  void steer(Measurement.Fix fix);

  /** Adapts the process noise to what a measurement did. */
  void learn(Innovation.Correction correction);

  /** The node has moved in a way that this model did not foresee. */
  void unsettle();

  /** The node's ranges have stopped changing. A motion sensor says so itself. */
  default void settle() {}

  /** The node stands still until that time; if that is past, it has set off just now. */
  default void hold(double until) {}

  /** Whether the node is taken to stand still for as long as nothing says otherwise. */
  default boolean parked() {
    return false;
  }

  /** The variance on each axis of the motion since an earlier time that no sensor has measured. */
  double wander(double since, double until);

  /** Starts the drive afresh, as the position has just been. */
  void restart();

  /** The time of the belief; minus infinity before the first row. */
  double time();

  /** The length of the node's path so far, in metres. A link's error changes along it. */
  double travelled();

  SavedMotion save();
}
