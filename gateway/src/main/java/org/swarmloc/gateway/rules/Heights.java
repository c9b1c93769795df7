package org.swarmloc.gateway.rules;

import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;

/** Differences in height between estimates, which need not have one. */
public final class Heights {
  private Heights() {}

  /** In metres: between the antennas if both heights are known, and else between the floors. */
  public static double rise(Site site, Estimate from, Estimate to) {
    if (from.hasZ() && to.hasZ()) {
      return to.getZ() - from.getZ();
    }
    return from.getFloor() == to.getFloor()
        ? 0
        : site.elevation(to.getFloor()) - site.elevation(from.getFloor());
  }
}
