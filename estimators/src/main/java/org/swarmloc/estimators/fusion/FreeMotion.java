package org.swarmloc.estimators.fusion;

import static org.swarmloc.estimators.fusion.State.DRIVE_X;
import static org.swarmloc.estimators.fusion.State.DRIVE_Y;
import static org.swarmloc.estimators.fusion.State.X;
import static org.swarmloc.estimators.fusion.State.Y;

import java.util.OptionalDouble;
import org.swarmloc.estimators.fusion.state.SavedMotion;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.protocol.Measurement;

/** The motion of a node with no motion sensor. Its drive is its velocity. */
final class FreeMotion implements Motion {
  /** The change in the logarithm of the noise for each unit of surprise. */
  private static final double LEARNING_RATE = 0.1;

  /** A node may turn out five times as fast as its kind. */
  private static final double MAX_LEVEL = 25;

  /** Speed below this share of the velocity's deviation is noise, and is not counted as travel. */
  private static final double JITTER = 0.25;

  /** Of the velocity that a fix reports, in (m/s)² on each axis: typical of GNSS. */
  private static final double FIX_VELOCITY_VARIANCE = 0.25;

  /** In seconds: the pace is an average over about this long. */
  private static final double PACE_MEMORY = 20;

  /** The share of it that is taken as motion. The rest is the estimate's own jitter. */
  private static final double PACE_SHARE = 0.75;

  /** The bounds of a learnt memory, as multiples of the kind's. */
  private static final double MIN_MEMORY = 0.1;

  private static final double MAX_MEMORY = 4;

  /** At rest: the variance of the velocity, and what the position gains in a second by sway. */
  private static final double STILL = 1e-6;

  private static final double SWAY = 1e-3;

  /** In m²: how far a node may have got before its ranges showed that it had set off. */
  private static final double HEAD_START = 0.2 * 0.2;

  private final FactoredGaussian belief;
  private final Agility agility;
  private final CorrectionWindow window;
  private double time;
  private double travelled;
  private double level;

  /** The mean square of the velocity on each axis. */
  private double pace;

  private OptionalDouble heading;
  private double heldUntil;

  FreeMotion(FactoredGaussian belief, Agility agility, SavedMotion saved) {
    this.belief = belief;
    this.agility = agility;
    window = new CorrectionWindow(saved.getWindow());
    time = saved.hasTime() ? saved.getTime() : Double.NEGATIVE_INFINITY;
    travelled = saved.getTravelled();
    heldUntil = saved.hasHeldUntil() ? saved.getHeldUntil() : Double.NEGATIVE_INFINITY;
    level = saved.getLevel() > 0 ? saved.getLevel() : agility.level();
    pace = saved.getPace() > 0 ? saved.getPace() : level * agility.speed() * agility.speed();
    heading = saved.hasHeading() ? OptionalDouble.of(saved.getHeading()) : OptionalDouble.empty();
  }

  @Override
  public SavedMotion save() {
    var saved =
        SavedMotion.newBuilder()
            .setTravelled(travelled)
            .setLevel(level)
            .setPace(pace)
            .setHeldUntil(heldUntil)
            .setWindow(window.save());
    if (Double.isFinite(time)) {
      saved.setTime(time);
    }
    heading.ifPresent(saved::setHeading);
    return saved.build();
  }

  @Override
  public void advance(double to) {
    if (heldUntil > time && to > time) {
      double still = Math.min(to, heldUntil);
      belief.addNoise(X, Ellipse.circle(SWAY * (still - time)));
      time = still;
    }
    double seconds = to - time;
    time = Math.max(time, to);
    if (seconds <= 0 || Double.isInfinite(seconds)) {
      return;
    }
    Agility model = over(seconds);
    double reach = model.reach(seconds);
    double decay = model.decay(seconds);
    double speed = Math.hypot(belief.mean[DRIVE_X], belief.mean[DRIVE_Y]);
    travelled += seconds * Math.max(0, speed - JITTER * Math.sqrt(belief.variance(DRIVE_X)));
    double square = speed * speed + belief.variance(DRIVE_X) + belief.variance(DRIVE_Y);
    pace -= Math.expm1(-seconds / PACE_MEMORY) * (square / 2 - pace);
    for (int axis = X; axis <= Y; axis++) {
      int drive = axis + DRIVE_X;
      belief.mean[axis] += reach * belief.mean[drive];
      belief.shear(drive, axis, reach);
      belief.multiply(drive, decay);
    }
    belief.addNoise(X, Ellipse.circle(level * model.positionNoise(seconds)));
    belief.addNoise(DRIVE_X, Ellipse.circle(level * model.velocityNoise(seconds)));
    double cross = level * model.crossNoise(seconds);
    for (int axis = X; axis <= Y; axis++) {
      belief.independent.add(axis, axis + DRIVE_X, cross);
    }
  }

  @Override
  public Lead lead(double at) {
    double seconds = heldUntil > time ? Math.max(0, at - heldUntil) : Math.abs(at - time);
    Agility model = over(seconds);
    return new Lead(
        Math.copySign(model.reach(seconds), at - time), level * model.positionNoise(seconds));
  }

  /**
   * The model for a step of some seconds. Accelerations of the learnt size give the observed pace
   * only if a velocity lasts for a certain time. Over a long step, the kind's own time is safer.
   */
  private Agility over(double seconds) {
    if (!agility.varied()) {
      return agility;
    }
    double ratio = PACE_SHARE * pace / (level * agility.speed() * agility.speed());
    double memory = agility.memory() * Math.max(MIN_MEMORY, Math.min(MAX_MEMORY, ratio));
    return agility.lasting(Math.max(memory, Math.min(agility.memory(), memory + seconds)));
  }

  @Override
  public void steer(Measurement.Fix fix) {
    heading = fix.hasHeading() ? OptionalDouble.of(fix.getHeading()) : OptionalDouble.empty();
    if (fix.hasSpeed() && (fix.hasHeading() || fix.getSpeed() == 0)) {
      measure(DRIVE_X, fix.getSpeed() * Math.cos(fix.getHeading()), FIX_VELOCITY_VARIANCE);
      measure(DRIVE_Y, fix.getSpeed() * Math.sin(fix.getHeading()), FIX_VELOCITY_VARIANCE);
    }
  }

  private void measure(int state, double velocity, double variance) {
    new Innovation(belief, Gradient.of(state), Noise.white(variance))
        .apply(velocity - belief.mean[state]);
  }

  @Override
  public void learn(Innovation.Correction correction) {
    if (heldUntil > time) {
      return;
    }
    double left = belief.variance(DRIVE_X) + belief.variance(DRIVE_Y);
    double surprise =
        window.add(correction.gain[DRIVE_X], correction.gain[DRIVE_Y], correction, left);
    double least = correction.bounded ? Math.min(1, level) : agility.least();
    level = Math.min(MAX_LEVEL, Math.max(least, level * Math.exp(LEARNING_RATE * surprise)));
  }

  @Override
  public void unsettle() {
    heldUntil = Double.NEGATIVE_INFINITY;
    level = Math.min(MAX_LEVEL, Math.max(1, 2 * level));
    belief.addNoise(DRIVE_X, Ellipse.circle(level * agility.speed() * agility.speed()));
  }

  @Override
  public void settle() {
    if (agility.rests() && level > agility.least()) {
      level = agility.least();
      restart();
    }
  }

  @Override
  public void hold(double until) {
    if (agility.rests()) {
      return;
    }
    if (until > time && heldUntil <= time) {
      measure(DRIVE_X, 0, STILL);
      measure(DRIVE_Y, 0, STILL);
    } else if (until <= time && heldUntil > time) {
      belief.addNoise(X, Ellipse.circle(HEAD_START));
      level = Math.max(1, level);
      restart();
    }
    heldUntil = until;
  }

  @Override
  public boolean parked() {
    return agility.rests() && level < Math.sqrt(agility.least());
  }

  @Override
  public double wander(double since, double until) {
    return level * agility.wander(Math.abs(until - since));
  }

  @Override
  public void restart() {
    belief.reset(DRIVE_X, 0, level * agility.speed() * agility.speed());
    belief.reset(DRIVE_Y, 0, level * agility.speed() * agility.speed());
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
