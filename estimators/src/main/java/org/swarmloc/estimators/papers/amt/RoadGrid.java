package org.swarmloc.estimators.papers.amt;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.maps.roads.Spot;
import org.swarmloc.estimators.site.Position;

/**
 * Points along the roads, about 50 m apart (6.3.2), in both directions. None is stored: a point's
 * number gives its arc and its place on it.
 */
record RoadGrid(RoadNetwork roads) {
  /** In metres. */
  static final double SPACING = 50;

  /** On an arc of more than 3 km, the points are farther apart. */
  private static final int MOST_ON_AN_ARC = 64;

  static int point(int arc, int index) {
    return arc * MOST_ON_AN_ARC + index;
  }

  static int arc(int point) {
    return point / MOST_ON_AN_ARC;
  }

  static int index(int point) {
    return point % MOST_ON_AN_ARC;
  }

  int count(int arc) {
    return (int) Math.max(1, Math.min(MOST_ON_AN_ARC, Math.round(roads.length(arc) / SPACING)));
  }

  /** In metres from the start of the arc. */
  double offset(int arc, int index) {
    return (index + 0.5) * roads.length(arc) / count(arc);
  }

  Spot spot(int point) {
    return roads.at(arc(point), offset(arc(point), index(point)));
  }

  /** Those in a ring about a centre, in one direction only. */
  List<Position> between(Position centre, double inner, double outer) {
    List<Position> points = new ArrayList<>();
    for (int arc : arcsAround(centre.x(), centre.y(), outer)) {
      for (int index = count(arc) - 1; index >= 0; index--) {
        Spot spot = roads.at(arc, offset(arc, index));
        double distance = spot.distance(centre.x(), centre.y());
        if (distance >= inner && distance <= outer) {
          points.add(new Position(spot.x(), spot.y()));
        }
      }
    }
    return points;
  }

  List<Integer> arcsAround(double x, double y, double reach) {
    return roads.arcsIn(new Envelope(x - reach, x + reach, y - reach, y + reach));
  }
}
