package org.swarmloc.estimators.fusion;

import org.swarmloc.estimators.fusion.state.SavedRest;

/**
 * Tells from its ranges when a node has stopped, and when it goes on. It is slow to believe the
 * first and quick to believe the second, since waking in vain costs little.
 */
final class Rest {
  /** In seconds: each range that fits vouches for the rest for this long. */
  static final double VOUCHED = 2.5;

  /** A node is at rest once it has stayed within so many metres for so many seconds. */
  private static final double RADIUS = 0.2;

  private static final double SETTLING = 10;

  /** In seconds: its place is averaged for this long, as one estimate jitters by as much. */
  private static final double STEADYING = 1;

  /** The weight of each innovation in the pull on the node. */
  private static final double PULL_WEIGHT = 0.15;

  /** In deviations: a pull, and a single innovation, that noise hardly ever gives. */
  private static final double STEADY_PULL = 0.9;

  private static final double JOLT = 4;

  private double x;
  private double y;
  private double since;
  private double last;
  private int count;
  private boolean presumed;
  private double strayX;
  private double strayY;
  private double pullX;
  private double pullY;

  Rest(SavedRest saved) {
    x = saved.getX();
    y = saved.getY();
    since = saved.getSince();
    last = saved.getLast();
    count = saved.getCount();
    presumed = saved.getPresumed();
    strayX = saved.getStrayX();
    strayY = saved.getStrayY();
    pullX = saved.getPullX();
    pullY = saved.getPullY();
  }

  SavedRest save() {
    return SavedRest.newBuilder()
        .setX(x)
        .setY(y)
        .setSince(since)
        .setLast(last)
        .setCount(count)
        .setPresumed(presumed)
        .setStrayX(strayX)
        .setStrayY(strayY)
        .setPullX(pullX)
        .setPullY(pullY)
        .build();
  }

  boolean holdsAt(double time) {
    return count > 0 && (presumed || last >= since + SETTLING) && time <= last + VOUCHED;
  }

  /** A walker whose steps have stopped is probably standing, until readings say otherwise. */
  void presume(boolean standing) {
    presumed = standing;
  }

  boolean isPresumed() {
    return presumed;
  }

  /** Notes where ranges have just put the node. */
  void observe(double time, double atX, double atY) {
    double weight = -Math.expm1(-Math.max(0, time - last) / STEADYING);
    strayX += weight * (atX - x - strayX);
    strayY += weight * (atY - y - strayY);
    if (!presumed && (count == 0 || time > last + VOUCHED || Math.hypot(strayX, strayY) > RADIUS)) {
      end();
      since = time;
    }
    count = Math.min(Integer.MAX_VALUE - 1, count) + 1;
    x += (atX - x) / count;
    y += (atY - y) / count;
    last = Math.max(since, time);
  }

  /** Takes a resting node's innovation, and says whether the node seems to be moving. */
  boolean isDisturbedBy(double deviations, double east, double north) {
    double pull = presumed ? Math.max(-1, Math.min(1, deviations / 2)) : deviations;
    pullX += PULL_WEIGHT * (pull * east - pullX);
    pullY += PULL_WEIGHT * (pull * north - pullY);
    return Math.abs(pull) > JOLT
        || Math.hypot(pullX, pullY) > (presumed ? STEADY_PULL / 2 : STEADY_PULL);
  }

  void end() {
    presumed = false;
    count = 0;
    strayX = 0;
    strayY = 0;
    pullX = 0;
    pullY = 0;
  }
}
