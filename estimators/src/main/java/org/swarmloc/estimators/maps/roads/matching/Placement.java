package org.swarmloc.estimators.maps.roads.matching;

import org.swarmloc.estimators.maps.roads.RoadRoute;
import org.swarmloc.estimators.maps.roads.Spot;

/**
 * Where on a route someone was.
 *
 * @param station metres from its start
 */
public record Placement(RoadRoute route, double station) {
  public Spot spot() {
    return route.at(station);
  }
}
