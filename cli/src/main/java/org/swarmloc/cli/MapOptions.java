package org.swarmloc.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.site.Site;
import picocli.CommandLine.Option;

/** The flags that name maps, for every command that runs a filter on them. */
final class MapOptions {
  @Option(
      names = "--radio-map",
      paramLabel = "FILE",
      description = "From survey or learn (default: a model, from the anchors' positions).")
  private @Nullable Path radioMap;

  Optional<Path> radioMap() {
    return Optional.ofNullable(radioMap);
  }

  /** The same kind of filter, with the maps read and checked against the site. */
  FilterFactory givenTo(FilterFactory filter, Site site) {
    Optional<RadioMap> map = radioMap().map(file -> RadioMap.read(file, site));
    return map.isEmpty() ? filter : filter.withRadioMap(() -> map);
  }
}
