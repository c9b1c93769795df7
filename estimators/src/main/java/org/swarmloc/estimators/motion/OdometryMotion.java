package org.swarmloc.estimators.motion;

import static org.swarmloc.estimators.gaussian.State.DRIVE_X;
import static org.swarmloc.estimators.gaussian.State.DRIVE_Y;
import static org.swarmloc.estimators.gaussian.State.SCRUB;
import static org.swarmloc.estimators.gaussian.State.TURN_GAIN;
import static org.swarmloc.estimators.gaussian.State.VEER;
import static org.swarmloc.estimators.gaussian.State.X;
import static org.swarmloc.estimators.gaussian.State.Y;

import org.ejml.data.DMatrixRMaj;
import org.swarmloc.estimators.fusion.state.SavedMotion;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.estimators.gaussian.FactoredGaussian;
import org.swarmloc.estimators.gaussian.Gradient;
import org.swarmloc.estimators.gaussian.Innovation;
import org.swarmloc.estimators.gaussian.Noise;
import org.swarmloc.protocol.Measurement;

/** The motion of a node that reports distance and turn. It learns the odometer's own errors. */
public final class OdometryMotion implements Motion {
  /** An odometer's distances, and its turns, are good to about 5% before calibration. */
  private static final double GAIN_VARIANCE = 0.05 * 0.05;

  /** In (rad/m)²: wheels 0.4 m apart that differ by 2%. */
  private static final double VEER_VARIANCE = 0.05 * 0.05;

  /** In m/rad: a turn costs at most about half the width of a small vehicle. */
  private static final double SCRUB_RADIUS = 0.1;

  /** In rad², of the heading that a fix gives: about three degrees. */
  private static final double FIX_HEADING_VARIANCE = 0.05 * 0.05;

  /** Slip in m² for each metre, and heading noise in rad² for each metre or radian, to start. */
  private static final double SLIP = 0.003;

  private static final double YAW = 0.003;

  /** Sideways slip, as a share of the variance of slip along the track. */
  private static final double SIDE_SLIP = 0.25;

  /** The share of the distance that is guessed, between two rows, by which it may be wrong. */
  private static final double GUESS_ERROR = 0.3;

  /** The heading counts as known when the drive's variance is under this share of its square. */
  private static final double KNOWN_HEADING = 0.25;

  /** The variance by which the odometer's scale wanders in a metre: 1% in 100 m. */
  private static final double SCALE_DRIFT = 1e-6;

  /** The change in the logarithm of the noise for each unit of surprise, and the noise's bounds. */
  private static final double LEARNING_RATE = 0.15;

  private static final double MIN_LEVEL = 1e-3;
  private static final double MAX_LEVEL = 30;

  /** Odometers differ a thousandfold, so the rate starts high, and halves in so many windows. */
  private static final double FIRST_RATE = 0.8;

  private static final double SETTLING = 20;
  private static final double MAX_STEP = 0.9;

  /** Slip grows with this power of the level. */
  private static final double SLIP_POWER = 0.1;

  /** A turn of one radian changes a link's error as a move of this many metres does. */
  private static final double TURN_RADIUS = 0.3;

  /** Odometry is overdue after this many of its usual periods. */
  private static final double PATIENCE = 3;

  /** In periods: how far from its beat a row may come, and the longest gap that is counted. */
  private static final double OFF_BEAT = 0.25;

  private static final int MAX_BEATS = 6;

  /**
   * The period grows by this at each skip, so that an odometer that has slowed down is followed.
   */
  private static final double PERIOD_CREEP = 1.01;

  /** In seconds, until the odometer's period has been seen. */
  private static final double FIRST_PERIOD = 1;

  /** In rad², added to the heading when the node has moved unseen. */
  private static final double UNSEEN_TURN_VARIANCE = 0.1;

  private final FactoredGaussian belief;
  private final Agility agility;
  private final CorrectionWindow window;
  private double time;
  private double travelled;
  private double level;
  private int windows;
  private double lastRow;
  private double period;
  private double speed;

  public OdometryMotion(FactoredGaussian belief, Agility agility, SavedMotion saved) {
    this.belief = belief;
    this.agility = agility;
    window = new CorrectionWindow(saved.getWindow());
    time = saved.getTime();
    travelled = saved.getTravelled();
    level = saved.getLevel();
    windows = saved.getWindows();
    lastRow = saved.getOdometryTime();
    period = saved.getPeriod();
    speed = saved.getSpeed();
  }

  /** Takes over from free motion, at the node's first odometry row. */
  public static OdometryMotion after(
      Motion free, FactoredGaussian belief, Agility agility, double time) {
    free.advance(time - FIRST_PERIOD);
    SavedMotion before = free.save();
    var start =
        SavedMotion.newBuilder()
            .setTime(free.time())
            .setOdometryTime(free.time())
            .setTravelled(free.travelled())
            .setLevel(1);
    var motion = new OdometryMotion(belief, agility, start.build());
    motion.restart();
    if (before.hasHeading()) {
      motion.face(before.getHeading());
    }
    belief.reset(TURN_GAIN, 0, GAIN_VARIANCE);
    belief.reset(VEER, 0, VEER_VARIANCE);
    belief.reset(SCRUB, 0, SCRUB_RADIUS * SCRUB_RADIUS);
    return motion;
  }

  @Override
  public SavedMotion save() {
    return SavedMotion.newBuilder()
        .setTime(time)
        .setTravelled(travelled)
        .setLevel(level)
        .setWindows(windows)
        .setWindow(window.save())
        .setOdometryTime(lastRow)
        .setPeriod(period)
        .setSpeed(speed)
        .build();
  }

  public void move(double at, Measurement.Odometry row) {
    double seconds = at - lastRow;
    double distance = row.getDistance();
    // While odometry was overdue, ranges may already have moved the node over this distance.
    boolean followed = time > due();
    advance(at);
    double lost = lostSeconds(seconds);
    if (followed) {
      belief.addNoise(X, Ellipse.circle(distance * distance / 2));
    }
    if (lost > 0) {
      bridge(Math.min(lost, PATIENCE * period), row);
    } else if (!followed && period > 0 && seconds > 1.5 * period) {
      // Rows may have been lost, and their distance and turn with them.
      double missing = Math.max(0, Math.abs(speed * seconds) - Math.abs(distance));
      belief.addNoise(X, driveMoment().times(missing * missing));
      yaw(UNSEEN_TURN_VARIANCE * Math.min(1, missing * missing));
    }
    if (distance != 0 || row.getTurn() != 0) {
      step(distance, row.getTurn());
    }
    if (lost > 0) {
      speed = distance / period;
      period *= PERIOD_CREEP;
      lastRow = at;
    } else if (seconds > 0) {
      speed = distance / seconds;
      period = period == 0 ? seconds : 0.8 * period + 0.2 * Math.min(seconds, 10 * period);
      lastRow = at;
    }
  }

  /** An odometer that keeps a beat and skips some has lost their rows. 0 if it has not. */
  private double lostSeconds(double seconds) {
    double beats = period > 0 ? seconds / period : 0;
    long whole = Math.round(beats);
    boolean skipped = whole > 1 && whole <= MAX_BEATS && Math.abs(beats - whole) < OFF_BEAT;
    return skipped ? seconds - period : 0;
  }

  /** Goes straight on for the time of the lost rows, unsure of how far, and of any turn. */
  private void bridge(double seconds, Measurement.Odometry next) {
    if (speed == 0 && next.getDistance() == 0 && next.getTurn() == 0) {
      return;
    }
    double after = next.getDistance() / period;
    double guess = seconds * (speed + after) / 2;
    double doubt = GUESS_ERROR * Math.abs(guess) + seconds * Math.abs(after - speed) / 2;
    // A heading that diffuses at this rate is forgotten as fast as the velocity of its kind.
    double turn = Math.min(1, 2 * seconds / agility.memory());
    step(guess / 2, 0);
    belief.addNoise(X, Ellipse.circle(doubt * doubt));
    // A turn by θ also shortens the drive along its old direction, by θ²/2.
    belief.addNoise(DRIVE_X, driveMoment().times(turn * turn / 2));
    yaw(turn);
    step(guess / 2, 0);
  }

  private void step(double distance, double reportedTurn) {
    double[] mean = belief.mean;
    double turn = reportedTurn * (1 + mean[TURN_GAIN]) + distance * mean[VEER];
    double cos = Math.cos(turn);
    double sin = Math.sin(turn);
    // A node that turns on the spot has no distance to lose.
    double scrubbed =
        Math.copySign(
            Math.min(Math.abs(reportedTurn), Math.abs(distance) / SCRUB_RADIUS), distance);
    double length = distance - mean[SCRUB] * scrubbed;
    double halfCos = Math.cos(turn / 2);
    double halfSin = Math.sin(turn / 2);
    double east = halfCos * mean[DRIVE_X] - halfSin * mean[DRIVE_Y];
    double north = halfSin * mean[DRIVE_X] + halfCos * mean[DRIVE_Y];
    double dx = length * east;
    double dy = length * north;
    double driveX = cos * mean[DRIVE_X] - sin * mean[DRIVE_Y];
    double driveY = sin * mean[DRIVE_X] + cos * mean[DRIVE_Y];
    double c = length * halfCos;
    double s = length * halfSin;
    belief.propagate(
        new DMatrixRMaj(
            new double[][] {
              {1, 0, c, -s, -dy / 2 * reportedTurn, -dy / 2 * distance, -east * scrubbed},
              {0, 1, s, c, dx / 2 * reportedTurn, dx / 2 * distance, -north * scrubbed},
              {0, 0, cos, -sin, -driveY * reportedTurn, -driveY * distance, 0},
              {0, 0, sin, cos, driveX * reportedTurn, driveX * distance, 0}
            }));
    mean[X] += dx;
    mean[Y] += dy;
    mean[DRIVE_X] = driveX;
    mean[DRIVE_Y] = driveY;

    double metres = Math.abs(distance);
    Ellipse along = driveMoment();
    // The level is learnt from the heading. Slip goes with it only loosely.
    Ellipse slip = along.plus(along.across().times(SIDE_SLIP));
    belief.addNoise(X, slip.times(Math.pow(level, SLIP_POWER) * SLIP * metres));
    belief.addNoise(DRIVE_X, along.times(SCALE_DRIFT * metres));
    yaw(level * YAW * (metres + Math.abs(reportedTurn)));
    travelled += metres + TURN_RADIUS * Math.abs(reportedTurn);
  }

  private void yaw(double variance) {
    belief.addNoise(DRIVE_X, driveMoment().across().times(variance));
  }

  /** The second moment of the drive: its direction if that is known, and a circle if not. */
  private Ellipse driveMoment() {
    Ellipse moment =
        Ellipse.line(belief.mean[DRIVE_X], belief.mean[DRIVE_Y])
            .plus(belief.ellipse(Gradient.of(DRIVE_X), Gradient.of(DRIVE_Y)));
    return moment.times(1 / moment.trace());
  }

  private double due() {
    return lastRow + PATIENCE * (period > 0 ? period : FIRST_PERIOD);
  }

  /**
   * The variance of the wandering between the belief's time and another, odometry being overdue.
   */
  private double unseen(double at) {
    double due = due();
    return at <= Math.max(due, time)
        ? 0
        : agility.wander(at - due) - agility.wander(Math.max(0, time - due));
  }

  @Override
  public void advance(double to) {
    double variance = unseen(to);
    if (variance > 0) {
      belief.addNoise(X, Ellipse.circle(variance));
      yaw(Math.min(1, UNSEEN_TURN_VARIANCE * (to - Math.max(time, due())) / agility.memory()));
      travelled += Math.sqrt(variance);
    }
    time = Math.max(time, to);
  }

  @Override
  public Lead lead(double at) {
    double seconds = Math.min(at, due()) - lastRow;
    double metres = speed * seconds;
    // The node may have stopped, or started, since its last row.
    double change =
        GUESS_ERROR * (Math.abs(metres) + agility.speed() * seconds * seconds / agility.memory());
    return new Lead(metres, change * change + unseen(at));
  }

  @Override
  public void steer(Measurement.Fix fix) {
    if (!fix.hasHeading()) {
      return;
    }
    double cos = Math.cos(fix.getHeading());
    double sin = Math.sin(fix.getHeading());
    var across = new Gradient().plus(DRIVE_X, -sin).plus(DRIVE_Y, cos);
    if (cos * belief.mean[DRIVE_X] + sin * belief.mean[DRIVE_Y] < Math.sqrt(0.5)) {
      face(fix.getHeading());
    } else {
      new Innovation(belief, across, Noise.white(FIX_HEADING_VARIANCE))
          .apply(-across.dot(belief.mean));
    }
  }

  private void face(double heading) {
    belief.reset(DRIVE_X, Math.cos(heading), 0);
    belief.reset(DRIVE_Y, Math.sin(heading), 0);
    Ellipse along = Ellipse.line(Math.cos(heading), Math.sin(heading));
    belief.addNoise(
        DRIVE_X, along.times(GAIN_VARIANCE).plus(along.across().times(FIX_HEADING_VARIANCE)));
  }

  @Override
  public void learn(Innovation.Correction correction) {
    double x = belief.mean[DRIVE_X];
    double y = belief.mean[DRIVE_Y];
    var across = new Gradient().plus(DRIVE_X, -y).plus(DRIVE_Y, x);
    double left = belief.variance(across);
    double surprise = window.add(across.dot(correction.gain), 0, correction, left);
    double rate = Math.max(LEARNING_RATE, FIRST_RATE / (1 + windows / SETTLING));
    double step = Math.min(MAX_STEP, rate * surprise);
    windows += surprise != 0 && rate > LEARNING_RATE ? 1 : 0;
    double least = correction.bounded ? Math.min(1, level) : MIN_LEVEL;
    level = Math.min(MAX_LEVEL, Math.max(least, level * Math.exp(step)));
    turnWithMean(correction);
  }

  /**
   * A correction to the heading moves the drive along a tangent, which would lengthen it and leave
   * its covariance facing the old way. Once the heading is known, make it a true rotation.
   */
  private void turnWithMean(Innovation.Correction correction) {
    double dx = correction.gain[DRIVE_X] * correction.innovation;
    double dy = correction.gain[DRIVE_Y] * correction.innovation;
    double x = belief.mean[DRIVE_X] - dx;
    double y = belief.mean[DRIVE_Y] - dy;
    double squared = x * x + y * y;
    if (belief.variance(DRIVE_X) + belief.variance(DRIVE_Y) > KNOWN_HEADING * squared) {
      return;
    }
    double turn = (x * dy - y * dx) / squared;
    double stretch = 1 + (x * dx + y * dy) / squared;
    double cos = Math.cos(turn);
    double sin = Math.sin(turn);
    belief.mean[DRIVE_X] = stretch * (cos * x - sin * y);
    belief.mean[DRIVE_Y] = stretch * (sin * x + cos * y);
    belief.propagate(
        new DMatrixRMaj(
            new double[][] {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, cos, -sin}, {0, 0, sin, cos}}));
  }

  @Override
  public boolean knowsHeading() {
    double squared = Math.pow(belief.mean[DRIVE_X], 2) + Math.pow(belief.mean[DRIVE_Y], 2);
    return belief.variance(DRIVE_X) + belief.variance(DRIVE_Y) < KNOWN_HEADING * squared;
  }

  @Override
  public void unsettle() {
    yaw(UNSEEN_TURN_VARIANCE);
    belief.addNoise(DRIVE_X, Ellipse.circle(GAIN_VARIANCE));
    level = Math.min(MAX_LEVEL, Math.max(1, 2 * level));
  }

  @Override
  public double wander(double since, double until) {
    return agility.wander(Math.max(0, until - Math.max(since, due())));
  }

  @Override
  public void restart() {
    belief.reset(DRIVE_X, 0, 0.5);
    belief.reset(DRIVE_Y, 0, 0.5);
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
