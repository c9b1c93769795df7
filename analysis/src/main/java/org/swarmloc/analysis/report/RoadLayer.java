package org.swarmloc.analysis.report;

import org.swarmloc.estimators.maps.roads.RoadNetwork;

/** Roads under the tracks of a map. */
public final class RoadLayer {
  private static final int MOST_LINES = 30_000;

  private RoadLayer() {}

  /** Call it after drawing the tracks, which decide what is in view. */
  public static void draw(RoadNetwork roads, Chart map) {
    map.underlay(
        Pen.ROAD,
        roads.greatestIn(map.view(), MOST_LINES).stream()
            .map(arc -> roads.line(arc, 0, roads.length(arc)))
            .toList());
  }
}
