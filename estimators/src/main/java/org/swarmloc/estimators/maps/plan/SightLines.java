package org.swarmloc.estimators.maps.plan;

import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.index.strtree.STRtree;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Site;

/** Counts what the plan puts between two radios. Immutable, and shared by all nodes of a site. */
public final class SightLines {
  /** In metres: a door that was drawn this near a wall is in it. */
  private static final double DOOR_REACH = 0.2;

  private static final Map<Site, SightLines> BY_SITE =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** A piece of wall counts for one. A path through an obstacle meets two faces, of a half each. */
  private record Edge(LineSegment line, int floor, double weight) {}

  private final STRtree solid = new STRtree();
  private final STRtree doors = new STRtree();

  private SightLines(Site site) {
    site.plan(PlanFeature.Wall.class).forEach(w -> index(solid, w.geometry(), w.floor(), 1));
    site.plan(PlanFeature.Door.class).forEach(d -> index(doors, d.geometry(), d.floor(), 0));
    site.plan(PlanFeature.Obstacle.class)
        .forEach(o -> index(solid, o.geometry().getBoundary(), o.floor(), 0.5));
    solid.build();
    doors.build();
  }

  public static SightLines of(Site site) {
    return BY_SITE.computeIfAbsent(site, SightLines::new);
  }

  /** The number of walls and obstacles on the straight path between two points of a floor. */
  public double barriers(int floor, double x0, double y0, double x1, double y1) {
    if (solid.isEmpty()) {
      return 0;
    }
    var path = new LineSegment(x0, y0, x1, y1);
    double count = 0;
    for (Object found : solid.query(new Envelope(x0, x1, y0, y1))) {
      var edge = (Edge) found;
      Coordinate crossing = edge.floor == floor ? edge.line.intersection(path) : null;
      if (crossing != null && !inDoor(floor, crossing)) {
        count += edge.weight;
      }
    }
    return count;
  }

  private boolean inDoor(int floor, Coordinate point) {
    var near = new Envelope(point);
    near.expandBy(DOOR_REACH);
    for (Object found : doors.query(near)) {
      var door = (Edge) found;
      if (door.floor == floor && door.line.distance(point) <= DOOR_REACH) {
        return true;
      }
    }
    return false;
  }

  private static void index(STRtree tree, Geometry lines, int floor, double weight) {
    for (int part = 0; part < lines.getNumGeometries(); part++) {
      Coordinate[] points = lines.getGeometryN(part).getCoordinates();
      for (int i = 1; i < points.length; i++) {
        var line = new LineSegment(points[i - 1], points[i]);
        tree.insert(new Envelope(line.p0, line.p1), new Edge(line, floor, weight));
      }
    }
  }
}
