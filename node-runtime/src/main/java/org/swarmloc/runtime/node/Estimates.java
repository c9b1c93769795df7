package org.swarmloc.runtime.node;

import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;

/** What every estimate goes through on its way out of a filter. */
public final class Estimates {
  private Estimates() {}

  /**
   * With latitude and longitude, if the site has them and the estimate is in its frame.
   *
   * @throws IllegalStateException if the filter has gone wrong
   */
  public static Estimate finished(Estimate at, Site site) {
    if (!Double.isFinite(at.getX() + at.getY() + at.getCovXx() + at.getCovXy() + at.getCovYy())) {
      throw new IllegalStateException("the estimate is not a finite number");
    }
    return site.frame()
        .filter(frame -> at.getFrame().isEmpty())
        .map(frame -> frame.toGlobe(at.getX(), at.getY()))
        .map(globe -> at.toBuilder().setLat(globe.lat()).setLon(globe.lon()).build())
        .orElse(at);
  }
}
