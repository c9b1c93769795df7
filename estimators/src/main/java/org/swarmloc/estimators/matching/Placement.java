package org.swarmloc.estimators.matching;

import org.swarmloc.estimators.roads.Route;
import org.swarmloc.estimators.roads.Spot;

/**
 * Where on a route someone was.
 *
 * @param station metres from its start
 */
public record Placement(Route route, double station) {
  public Spot spot() {
    return route.at(station);
  }
}
