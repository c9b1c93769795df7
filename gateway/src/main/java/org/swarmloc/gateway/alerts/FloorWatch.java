package org.swarmloc.gateway.alerts;

/** Tells when a node has settled on another floor. */
final class FloorWatch {
  /** Seconds on a floor that count as being there; half way up the stairs, an estimate wavers. */
  private static final double SETTLING = 5;

  private int latest;
  private double since = Double.NaN;
  private int settled;
  private boolean known;

  /** True once for each change. The first floor that a node settles on is none. */
  boolean observe(int floor, double now) {
    if (floor != latest || !(now >= since)) {
      latest = floor;
      since = now;
    }
    if (now - since < SETTLING) {
      return false;
    }
    boolean changed = known && floor != settled;
    known = true;
    settled = floor;
    return changed;
  }
}
