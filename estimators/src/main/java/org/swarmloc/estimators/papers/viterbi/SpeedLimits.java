package org.swarmloc.estimators.papers.viterbi;

import org.swarmloc.estimators.site.NodeKind;

/**
 * How a node may move.
 *
 * @param limit in m/s
 */
record SpeedLimits(double limit) {
  /** The thesis's limit for a walker (table 2.1). */
  private static final double WALKING = 2;

  /** A forklift at full speed, 18 km/h. */
  private static final double DRIVING = 5;

  /** Of the limit, along each axis. A tighter one makes the cheapest path lag behind a walker. */
  private static final double USUAL = 0.65;

  /** In seconds: a node keeps its course about this long. */
  private static final double STRAIGHT = 3;

  static SpeedLimits of(NodeKind kind) {
    return new SpeedLimits(kind == NodeKind.VEHICLE ? DRIVING : WALKING);
  }

  /** In m², along each axis, of where a node has got to after that many seconds. */
  double variance(double seconds) {
    return USUAL * USUAL * limit * limit * seconds * Math.min(seconds, STRAIGHT);
  }
}
