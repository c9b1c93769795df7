package org.swarmloc.estimators.motion;

import static org.swarmloc.estimators.gaussian.State.DRIVE_X;
import static org.swarmloc.estimators.gaussian.State.DRIVE_Y;
import static org.swarmloc.estimators.gaussian.State.X;
import static org.swarmloc.estimators.gaussian.State.Y;

import java.util.OptionalDouble;
import org.swarmloc.estimators.fusion.state.SavedMotion;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.estimators.gaussian.FactoredGaussian;
import org.swarmloc.estimators.gaussian.Gradient;
import org.swarmloc.estimators.gaussian.Innovation;
import org.swarmloc.estimators.gaussian.Noise;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.protocol.Measurement;

/** The motion of a node with no motion sensor. Its drive is its velocity. */
public final class FreeMotion implements Motion {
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

  /** In m/s: faster than this is a ride. It ends when the pace has been less than half of that. */
  private static final double RIDING = 4;

  /** In seconds: what rests is taken to have been put down this long after it was last heard. */
  private static final double PUT_DOWN = 2;

  private final FactoredGaussian belief;
  private final Agility own;
  private final CorrectionWindow window;

  /** That of its kind; or a vehicle's, while it rides. */
  private Agility agility;

  private double time;
  private double travelled;
  private double level;

  /** The mean square of the velocity on each axis. */
  private double pace;

  private OptionalDouble heading;
  private double heldUntil;

  /** When something that rests was last heard again after a silence. */
  private double unheard;

  public FreeMotion(FactoredGaussian belief, Agility agility, SavedMotion saved) {
    this.belief = belief;
    own = agility;
    this.agility = saved.getRiding() ? Agility.of(NodeKind.VEHICLE) : agility;
    window = new CorrectionWindow(saved.getWindow());
    time = saved.hasTime() ? saved.getTime() : Double.NEGATIVE_INFINITY;
    travelled = saved.getTravelled();
    unheard = saved.hasUnheard() ? saved.getUnheard() : Double.NEGATIVE_INFINITY;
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
            .setRiding(!agility.equals(own))
            .setHeldUntil(heldUntil)
            .setUnheard(unheard)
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
    boolean putDown = agility.rests() && to - time > PUT_DOWN;
    double seconds = putDown && !parked() && Double.isFinite(time) ? PUT_DOWN : to - time;
    time = Math.max(time, to);
    unheard = putDown ? time : unheard;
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
    if (putDown) {
      settle();
    } else if (!agility.equals(own) && pace < RIDING * RIDING / 8) {
      agility = own;
      level = 1;
    }
  }

  @Override
  public double movingUntil(double later) {
    double seconds = Motion.super.movingUntil(later);
    return parked() ? 0 : agility.rests() ? Math.min(PUT_DOWN, seconds) : seconds;
  }

  @Override
  public double unseenTurn(double seconds) {
    return parked() ? 0 : Motion.turnIn(seconds);
  }

  @Override
  public void ride(double east, double north) {
    if (own.mayRide() && Math.hypot(east, north) > RIDING) {
      mount();
      belief.mean[DRIVE_X] += east;
      belief.mean[DRIVE_Y] += north;
    }
  }

  private void mount() {
    Agility vehicle = Agility.of(NodeKind.VEHICLE);
    if (own.mayRide() && !agility.equals(vehicle)) {
      agility = vehicle;
      level = 1;
      pace = vehicle.speed() * vehicle.speed();
      restart();
    }
  }

  @Override
  public Lead lead(double at) {
    double seconds = heldUntil > time ? Math.max(0, at - heldUntil) : Math.abs(at - time);
    seconds = agility.rests() && !parked() ? Math.min(PUT_DOWN, seconds) : seconds;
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
    if (fix.getSpeed() > RIDING) {
      mount();
    }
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
    // What is found elsewhere after a silence has been moved, and put down again.
    if (time < unheard + PUT_DOWN / 2) {
      return;
    }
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
    double seconds = Math.abs(until - since);
    return level
        * agility.wander(
            agility.rests() && until > time ? Math.min(seconds, time - since + PUT_DOWN) : seconds);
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
