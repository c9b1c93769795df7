package org.swarmloc.estimators.maps.roads.matching;

import org.swarmloc.estimators.maps.roads.Spot;
import org.swarmloc.estimators.maps.roads.matching.state.SavedTraveller;
import org.swarmloc.estimators.site.NodeKind;

/**
 * A Kalman filter of fixes alone, for any pace from a walk to a motorway's and any gap between
 * them. On each axis the velocity is an Ornstein-Uhlenbeck process as wide as the recent pace.
 *
 * @param pp with pv and vv, the covariance of position and velocity on either axis
 */
record Course(
    double time, double x, double y, double vx, double vy, double pp, double pv, double vv) {
  /** In seconds: how long a traveller keeps a direction. */
  static final double PERSISTENCE = 30;

  /** In m/s: the pace of one who has stood for long, and of a newcomer that may be a vehicle. */
  private static final double LEAST_PACE = 1.5;

  private static final double UNKNOWN_PACE = 20;

  /** The squared Mahalanobis distance that one fix in a hundred passes, but for a sharp turn. */
  private static final double TURNING = 9.2;

  /** The share of a fix's variance that lasts for minutes, and so does not average out. */
  private static final double LASTING = 0.6;

  static Course from(Fix fix, NodeKind kind) {
    double pace = kind == NodeKind.VEHICLE || kind == NodeKind.UNKNOWN ? UNKNOWN_PACE : LEAST_PACE;
    return new Course(fix.time(), fix.x(), fix.y(), 0, 0, white(fix), 0, pace * pace);
  }

  static Course from(SavedTraveller.Motion it) {
    return new Course(
        it.getTime(),
        it.getX(),
        it.getY(),
        it.getVx(),
        it.getVy(),
        it.getPp(),
        it.getPv(),
        it.getVv());
  }

  SavedTraveller.Motion.Builder save() {
    return SavedTraveller.Motion.newBuilder()
        .setTime(time)
        .setX(x)
        .setY(y)
        .setVx(vx)
        .setVy(vy)
        .setPp(pp)
        .setPv(pv)
        .setVv(vv);
  }

  /** In m², on each axis. */
  static double lasting(Fix fix) {
    return LASTING * fix.sigma() * fix.sigma();
  }

  double speed() {
    return Math.hypot(vx, vy);
  }

  /** Predicted, for someone whose highest speed of late is the pace. */
  Course at(double later, double pace) {
    double seconds = Math.max(0, later - time);
    double variance = Math.pow(Math.max(LEAST_PACE, Math.max(pace, speed())), 2);
    double lost = -Math.expm1(-seconds / PERSISTENCE);
    double kept = 1 - lost;
    double reach = PERSISTENCE * lost;
    double spread = PERSISTENCE * (2 * (seconds - reach) - reach * lost);
    return new Course(
        later,
        x + reach * vx,
        y + reach * vy,
        kept * vx,
        kept * vy,
        pp + 2 * reach * pv + reach * reach * vv + variance * spread,
        kept * (pv + reach * vv) + variance * reach * lost,
        kept * kept * vv + variance * (1 - kept * kept));
  }

  Course after(Fix fix, double pace) {
    Course prior = at(fix.time(), pace);
    double squared = Math.pow(fix.x() - prior.x, 2) + Math.pow(fix.y() - prior.y, 2);
    if (squared > TURNING * (prior.pp + white(fix)) && fix.time() > time) {
      double jolt = squared / 2 / Math.pow(fix.time() - time, 2);
      prior = new Course(time, x, y, vx, vy, pp, pv, vv + jolt).at(fix.time(), pace);
    }
    return prior.update(fix);
  }

  /** The same speed, in the direction of a road. */
  Course along(Spot road) {
    return new Course(time, x, y, speed() * road.east(), speed() * road.north(), pp, pv, vv);
  }

  private Course update(Fix fix) {
    double gain = pp / (pp + white(fix));
    double push = pv / (pp + white(fix));
    double dx = fix.x() - x;
    double dy = fix.y() - y;
    return new Course(
        time,
        x + gain * dx,
        y + gain * dy,
        vx + push * dx,
        vy + push * dy,
        (1 - gain) * pp,
        (1 - gain) * pv,
        vv - push * pv);
  }

  private static double white(Fix fix) {
    return (1 - LASTING) * fix.sigma() * fix.sigma();
  }
}
