package org.swarmloc.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.RoadMap;
import org.swarmloc.estimators.site.Site;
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

  private @Nullable RoadMap roads;

  /** Those that were given. */
  List<Path> files() {
    return Stream.of(radioMap, roadsFile).filter(Objects::nonNull).toList();
  }

  /** Read once. */
  Optional<RoadMap> roads() {
    if (roads == null && roadsFile != null) {
      roads = RoadMap.read(roadsFile);
    }
    return Optional.ofNullable(roads);
  }

  /** The site, tied to the globe if a map needs that. */
  Site tie(Site site) {
    return roads().map(it -> it.tie(site)).orElse(site);
  }

  Optional<Path> radioMap() {
    return Optional.ofNullable(radioMap);
  }

  /** The same kind of filter, with the maps read and checked against the site. */
  FilterFactory givenTo(FilterFactory filter, Site site) {
    Optional<RadioMap> map = radioMap().map(file -> RadioMap.read(file, site));
    FilterFactory onRoads = roads().map(filter::withRoads).orElse(filter);
    return map.isEmpty() ? onRoads : onRoads.withRadioMap(() -> map);
  }
}
