package org.swarmloc.estimators.motion;

import org.swarmloc.estimators.fusion.state.SavedMotion;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.estimators.gaussian.FactoredGaussian;
import org.swarmloc.estimators.gaussian.Gradient;
import org.swarmloc.estimators.gaussian.Innovation;
import org.swarmloc.estimators.gaussian.State;
import org.swarmloc.protocol.Measurement;

/** How a node's position and drive change with time, and how much noise that takes. */
public sealed interface Motion permits FreeMotion, OdometryMotion, StepMotion {
  /**
   * The position at a time other than the belief's: the position plus {@code drive} times the
   * drive, give or take {@code variance} on each axis.
   */
  record Lead(double drive, double variance) {
    public Gradient along(double east, double north) {
      return Gradient.along(east, north, drive);
    }

    public double x(FactoredGaussian belief) {
      return belief.mean[State.X] + drive * belief.mean[State.DRIVE_X];
    }

    public double y(FactoredGaussian belief) {
      return belief.mean[State.Y] + drive * belief.mean[State.DRIVE_Y];
    }

    public Ellipse ellipse(FactoredGaussian belief) {
      return belief.ellipse(along(1, 0), along(0, 1)).plus(Ellipse.circle(variance));
    }
  }

  /** In rad²: the variance of a heading of which nothing is known. */
  double ANY_TURN = Math.PI * Math.PI / 3;

  /** In rad², of the turn that a node makes in some seconds: a right angle in five, or so. */
  static double turnIn(double seconds) {
    return Math.min(ANY_TURN, 0.3 * Math.abs(seconds));
  }

  /** The variance of the turn in some seconds that no sensor has measured. */
  default double unseenTurn(double seconds) {
    return 0;
  }

  /** Whether the drive's direction is the node's heading. */
  default boolean knowsHeading() {
    return false;
  }

  /** For how many seconds, from the belief's time until a later one, the node may be moving. */
  default double movingUntil(double later) {
    return Double.isFinite(time()) ? Math.max(0, later - time()) : 0;
  }

  /** The node has been found to have moved at that velocity, beyond what was foreseen. */
  default void ride(double east, double north) {}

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
