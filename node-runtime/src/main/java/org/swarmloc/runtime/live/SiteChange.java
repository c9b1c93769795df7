package org.swarmloc.runtime.live;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.swarmloc.estimators.site.Frame;
import org.swarmloc.estimators.site.LatLon;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.runtime.node.RowRouter;

/** Keeps the meaning of x and y, in which the nodes hold their beliefs, when the site changes. */
final class SiteChange {
  private SiteChange() {}

  static Site inCoordinatesOf(Site earlier, Site next) {
    LatLon origin = earlier.frame().map(Frame::origin).orElse(null);
    if (origin == null || next.frame().map(Frame::origin).filter(origin::equals).isPresent()) {
      return next;
    }
    if (next.frame().isEmpty()) {
      return RowRouter.hasGeometry(next) ? next : next.tiedTo(origin.lat(), origin.lon());
    }
    try {
      var document = (ObjectNode) new ObjectMapper().readTree(next.geoJson());
      if (document.hasNonNull("units")) {
        return next;
      }
      document.putArray("origin").add(origin.lon()).add(origin.lat());
      return Site.parse("site", document.toString());
    } catch (BadInputException outOfReach) {
      // It is another place altogether, where no belief is worth keeping.
      return next;
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("a site's own GeoJSON is not JSON", e);
    }
  }
}
