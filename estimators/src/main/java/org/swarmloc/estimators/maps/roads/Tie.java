package org.swarmloc.estimators.maps.roads;

import org.swarmloc.estimators.site.LatLon;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;

/** Ties a site to the globe, for a map that is in degrees. */
public final class Tie {
  private Tie() {}

  /**
   * The site as it is, if it is tied; or else with that origin.
   *
   * @param map what the map holds, for the message
   * @throws BadInputException if the site has a plan or anchors in metres, and no origin
   */
  public static Site at(LatLon origin, Site site, String map) {
    if (site.frame().isPresent()) {
      return site;
    }
    if (!site.plan().isEmpty()
        || site.anchors().stream().anyMatch(it -> it.position().isPresent())) {
      throw new BadInputException(
          "site", "is in metres, so it needs an \"origin\" to go with " + map);
    }
    return site.tiedTo(origin.lat(), origin.lon());
  }
}
