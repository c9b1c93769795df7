package org.swarmloc.gateway;

import java.util.Optional;
import org.swarmloc.estimators.CellMap;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.RoadMap;
import org.swarmloc.estimators.site.Site;

/** The maps that are in degrees, and so need a site that is tied to the globe. */
public record OutdoorMaps(Optional<RoadMap> roads, Optional<CellMap> cells) {
  public static final OutdoorMaps NONE = new OutdoorMaps(Optional.empty(), Optional.empty());

  public boolean isEmpty() {
    return roads.isEmpty() && cells.isEmpty();
  }

  /** By the roads if there are any, as a cell table may hold a whole country. */
  public Site tie(Site site) {
    return roads.map(it -> it.tie(site)).or(() -> cells.map(it -> it.tie(site))).orElse(site);
  }

  /** The same kind of filter, with these maps. */
  public FilterFactory givenTo(FilterFactory filter) {
    FilterFactory onRoads = roads.map(filter::withRoads).orElse(filter);
    return cells.map(onRoads::withCells).orElse(onRoads);
  }
}
