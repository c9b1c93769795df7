package org.swarmloc.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.CellMap;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.RoadMap;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.OutdoorMaps;
import picocli.CommandLine.Option;

/** The flags that name maps, for every command that runs a filter on them. */
final class MapOptions {
  @Option(
      names = "--radio-map",
      paramLabel = "FILE",
      description = "From survey or learn (default: a model, from the anchors' positions).")
  private @Nullable Path radioMap;

  @Option(
      names = "--roads",
      paramLabel = "FILE",
      description = "OpenStreetMap XML or PBF. Fixes are matched to its roads.")
  private @Nullable Path roadsFile;

  @Option(
      names = "--cells",
      paramLabel = "FILE",
      description = "A cell table, or OpenCellID's export, for cell rows.")
  private @Nullable Path cellsFile;

  private @Nullable OutdoorMaps outdoors;

  /** Those that were given. */
  List<Path> files() {
    return Stream.of(radioMap, roadsFile, cellsFile).filter(Objects::nonNull).toList();
  }

  /** Read once. */
  OutdoorMaps outdoors() {
    if (outdoors == null) {
      outdoors =
          new OutdoorMaps(
              Optional.ofNullable(roadsFile).map(RoadMap::read),
              Optional.ofNullable(cellsFile).map(CellMap::read));
    }
    return outdoors;
  }

  Optional<RoadMap> roads() {
    return outdoors().roads();
  }

  /** The site, tied to the globe if a map needs that. */
  Site tie(Site site) {
    return outdoors().tie(site);
  }

  Optional<Path> radioMap() {
    return Optional.ofNullable(radioMap);
  }

  /** The same kind of filter, with the maps read and checked against the site. */
  FilterFactory givenTo(FilterFactory filter, Site site) {
    Optional<RadioMap> map = radioMap().map(file -> RadioMap.read(file, site));
    FilterFactory onRoads = outdoors().givenTo(filter);
    return map.isEmpty() ? onRoads : onRoads.withRadioMap(() -> map);
  }
}
