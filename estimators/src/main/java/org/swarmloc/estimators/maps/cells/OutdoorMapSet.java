package org.swarmloc.estimators.maps.cells;

import java.util.Optional;
import org.swarmloc.estimators.CellMap;
import org.swarmloc.estimators.RoadMap;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

/** The maps that a factory of cellular filters has been given. */
public record OutdoorMapSet(Optional<CellMap> cells, Optional<RoadMap> roads) {
  public static final OutdoorMapSet NONE = new OutdoorMapSet(Optional.empty(), Optional.empty());

  public OutdoorMapSet with(CellMap given) {
    return new OutdoorMapSet(Optional.of(given), roads);
  }

  public OutdoorMapSet with(RoadMap given) {
    return new OutdoorMapSet(cells, Optional.of(given));
  }

  public Optional<RoadNetwork> roadsIn(Site site) {
    return roads.flatMap(map -> RoadNetwork.of(map, site));
  }

  /** Empty unless it is a cell row, the table lists its cell, and the site is tied to the globe. */
  public Optional<CellReading> hear(Measurement row, Site site) {
    return cells
        .filter(map -> row.hasCell())
        .flatMap(
            map ->
                site.frame().flatMap(it -> ((CellTable) map).sector(row.getCell().getPeer(), it)))
        .map(sector -> new CellReading(row, sector));
  }
}
