package org.swarmloc.estimators.fusion.cloud;

import org.swarmloc.estimators.maps.plan.Walkways;
import org.swarmloc.estimators.site.Site;

/**
 * Where a node moves, and how freely when nothing measures that.
 *
 * @param speed the deviation of its velocity on each axis at full pace, in m/s
 * @param memory how long a velocity lasts, in seconds
 * @param rests whether it stands quite still between its moves
 */
public record MotionLimits(Site site, Walkways plan, double speed, double memory, boolean rests) {
  /** The metres that each m/s of present velocity carries the node in some seconds. */
  double reach(double seconds) {
    return -memory * Math.expm1(-seconds / memory);
  }

  /** The variance on each axis of the displacement in some seconds at full pace. */
  double wander(double seconds) {
    return 2 * speed * speed * memory * Math.max(0, seconds - reach(seconds));
  }
}
