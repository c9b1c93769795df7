package org.swarmloc.estimators.motion;

import static org.swarmloc.estimators.gaussian.State.DRIVE_X;
import static org.swarmloc.estimators.gaussian.State.DRIVE_Y;
import static org.swarmloc.estimators.gaussian.State.X;
import static org.swarmloc.estimators.gaussian.State.Y;

import org.ejml.data.DMatrixRMaj;
import org.swarmloc.estimators.fusion.state.SavedMotion;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.estimators.gaussian.FactoredGaussian;
import org.swarmloc.estimators.gaussian.Innovation;
import org.swarmloc.estimators.motion.deadreckoning.Step;
import org.swarmloc.estimators.motion.deadreckoning.Stride;
import org.swarmloc.protocol.Measurement;

/**
 * The motion of a walker who reports steps. The position is that of the last step's end, and the
 * drive is the {@link Stride}, turned to that step's heading.
 */
public final class StepMotion implements Motion {
  /** In m² on each axis, for each metre: steps vary, and a compass sways. */
  private static final double SLIP = 0.05;

  /** The variance by which the stride wanders on each axis in a metre. */
  private static final double STRIDE_DRIFT = 3e-4;

  /** In m² on each axis: the step that may be under way, or may not. */
  private static final double UNFINISHED = 0.25 * 0.25;

  /** In seconds: a walker who takes longer over a step has stopped. */
  private static final double SLOWEST = 1;

  private final FactoredGaussian belief;
  private final Agility agility;
  private double time;
  private double travelled;
  private double heading;
  private double stepped;
  private double period;
  private double speed;
  private double until;

  public StepMotion(FactoredGaussian belief, Agility agility, SavedMotion saved) {
    this.belief = belief;
    this.agility = agility;
    time = saved.getTime();
    travelled = saved.getTravelled();
    heading = saved.getHeading();
    stepped = saved.getStepTime();
    period = saved.getPeriod();
    speed = saved.getSpeed();
    until = saved.getReckonedUntil();
  }

  /** Takes over from another motion. */
  public static StepMotion after(
      Motion other, FactoredGaussian belief, Agility agility, Stride stride) {
    var start =
        SavedMotion.newBuilder()
            .setTime(other.time())
            .setStepTime(other.time())
            .setReckonedUntil(other.time())
            .setTravelled(other.travelled());
    var motion = new StepMotion(belief, agility, start.build());
    motion.adopt(stride);
    return motion;
  }

  @Override
  public SavedMotion save() {
    return SavedMotion.newBuilder()
        .setTime(time)
        .setTravelled(travelled)
        .setHeading(heading)
        .setStepTime(stepped)
        .setPeriod(period)
        .setSpeed(speed)
        .setReckonedUntil(until)
        .build();
  }

  /** The drive of this or of odometry, as a stride, given the heading that was last reported. */
  public static Stride stride(FactoredGaussian belief, double heading) {
    double variance = (belief.variance(DRIVE_X) + belief.variance(DRIVE_Y)) / 2;
    return new Stride(belief.mean[DRIVE_X], belief.mean[DRIVE_Y], variance).turned(-heading);
  }

  public Stride stride() {
    return stride(belief, heading);
  }

  public void adopt(Stride stride) {
    Stride drive = stride.turned(heading);
    belief.reset(DRIVE_X, drive.along(), drive.variance());
    belief.reset(DRIVE_Y, drive.left(), drive.variance());
  }

  /** Steps tell all of the node's motion until that time. */
  public void reckon(double end) {
    until = end;
  }

  public void step(Step step) {
    advance(step.time());
    double cos = Math.cos(step.heading() - heading);
    double sin = Math.sin(step.heading() - heading);
    double length = step.length();
    double[] mean = belief.mean;
    double driveX = cos * mean[DRIVE_X] - sin * mean[DRIVE_Y];
    mean[DRIVE_Y] = sin * mean[DRIVE_X] + cos * mean[DRIVE_Y];
    mean[DRIVE_X] = driveX;
    mean[X] += length * mean[DRIVE_X];
    mean[Y] += length * mean[DRIVE_Y];
    belief.propagate(
        new DMatrixRMaj(
            new double[][] {
              {1, 0, length * cos, -length * sin},
              {0, 1, length * sin, length * cos},
              {0, 0, cos, -sin},
              {0, 0, sin, cos}
            }));
    belief.addNoise(X, Ellipse.circle(SLIP * Math.abs(length)));
    belief.addNoise(DRIVE_X, Ellipse.circle(STRIDE_DRIFT * Math.abs(length)));
    travelled += Math.abs(length);
    heading = step.heading();
    if (step.time() > stepped) {
      period = Math.min(SLOWEST, step.time() - stepped);
      speed = length / period;
      stepped = step.time();
    }
  }

  private double unseen(double at) {
    return at <= Math.max(until, time)
        ? 0
        : agility.wander(at - until) - agility.wander(Math.max(0, time - until));
  }

  @Override
  public void advance(double to) {
    belief.addNoise(X, Ellipse.circle(unseen(to)));
    time = Math.max(time, to);
  }

  @Override
  public Lead lead(double at) {
    double seconds = at - stepped;
    // The next step is under way, until it is overdue.
    double walked = Math.min(seconds, Math.max(0, 2 * period - seconds));
    return new Lead(speed * walked, UNFINISHED + unseen(at));
  }

  @Override
  public void steer(Measurement.Fix fix) {
    // A fix's heading is the walker's course, which the fixes themselves teach.
  }

  @Override
  public void learn(Innovation.Correction correction) {
    // The stride is in the state, and the noise of a step differs little between people.
  }

  @Override
  public void unsettle() {
    belief.addNoise(DRIVE_X, Ellipse.circle(Stride.UNORIENTED.variance()));
  }

  @Override
  public double wander(double since, double end) {
    return UNFINISHED + agility.wander(Math.max(0, end - Math.max(since, until)));
  }

  @Override
  public void restart() {
    adopt(stride());
  }

  @Override
  public double time() {
    return time;
  }

  @Override
  public double travelled() {
    return travelled;
  }
}
