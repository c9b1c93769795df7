package org.swarmloc.estimators;

import java.nio.file.Path;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.site.Site;

/**
 * The roads and paths of an OpenStreetMap file. Immutable. Get one from the method here: filters
 * take no other.
 */
public interface RoadMap {
  /**
   * Reads XML, plain or gzipped, or PBF.
   *
   * @throws BadInputException if the file is missing or damaged, or has no roads
   */
  static RoadMap read(Path file) {
    return RoadNetwork.read(file);
  }

  /**
   * The site, tied to the globe: as it is, or else at the middle of the roads.
   *
   * @throws BadInputException if it has a plan or anchors in metres, and no origin
   */
  Site tie(Site site);
}
