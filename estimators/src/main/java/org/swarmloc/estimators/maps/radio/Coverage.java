package org.swarmloc.estimators.maps.radio;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.swarmloc.estimators.maps.radio.state.StoredLattice;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Site;

/** Lays a lattice over the places where a node can be. */
public final class Coverage {
  /** In metres, around what is known of a floor that has no outline. */
  private static final double MARGIN = 5;

  /** In metres: two wavelengths at 2.4 GHz, below which no map predicts anything. */
  private static final double FINEST = 0.25;

  /** Of a floor: keeps a scan's likelihood over all of it to about a millisecond. */
  private static final int CELLS = 4000;

  /** In metres: signal strength can be better than this, so larger floors get more cells. */
  private static final double COARSE = 2;

  /** Of the whole site; beyond it the cells grow after all. */
  private static final int MAX_CELLS = 100_000;

  private static final GeometryFactory SHAPES = new GeometryFactory();

  private Coverage() {}

  /**
   * Covers each floor's outline less its obstacles, and the given places wherever they are. A floor
   * with no outline is taken to reach a little beyond those places and its walls and rooms.
   *
   * @param known at least one, such as anchors or the points of a survey
   */
  public static Lattice of(Site site, Collection<Place> known) {
    SortedMap<Integer, Geometry> areas = areas(site, known);
    var bounds = new Envelope();
    areas.values().forEach(area -> bounds.expandToInclude(area.getEnvelopeInternal()));
    known.forEach(place -> bounds.expandToInclude(place.x(), place.y()));
    double spacing = spacing(areas.values(), bounds);
    bounds.expandBy(spacing);
    int columns = (int) Math.ceil(bounds.getWidth() / spacing) + 1;
    int rows = (int) Math.ceil(bounds.getHeight() / spacing) + 1;

    var present = new BitSet();
    int point = 0;
    for (var floor : areas.entrySet()) {
      int first = point;
      var inside = new IndexedPointInAreaLocator(floor.getValue().buffer(spacing, 2));
      for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
          var at =
              new Coordinate(bounds.getMinX() + column * spacing, bounds.getMinY() + row * spacing);
          present.set(point++, inside.locate(at) != Location.EXTERIOR);
        }
      }
      for (Place place : known) {
        if (place.floor() == floor.getKey()) {
          int column = (int) Math.round((place.x() - bounds.getMinX()) / spacing);
          int row = (int) Math.round((place.y() - bounds.getMinY()) / spacing);
          present.set(first + row * columns + column);
        }
      }
    }
    return new Lattice(
        StoredLattice.newBuilder()
            .setWest(bounds.getMinX())
            .setSouth(bounds.getMinY())
            .setSpacing(spacing)
            .setColumns(columns)
            .setRows(rows)
            .addAllFloors(areas.keySet())
            .setPresent(ByteString.copyFrom(present.toByteArray()))
            .build());
  }

  private static double spacing(Collection<Geometry> areas, Envelope bounds) {
    var sizes = areas.stream().mapToDouble(Geometry::getArea).summaryStatistics();
    double spacing = Math.min(COARSE, Math.sqrt(sizes.getMax() / CELLS));
    spacing = Math.max(spacing, Math.sqrt(sizes.getSum() / MAX_CELLS));
    spacing = Math.max(1, Math.ceil(spacing / FINEST)) * FINEST;
    while ((bounds.getWidth() / spacing + 4) * (bounds.getHeight() / spacing + 4) * areas.size()
        > Lattice.MAX_POINTS) {
      spacing *= 2;
    }
    return spacing;
  }

  private static SortedMap<Integer, Geometry> areas(Site site, Collection<Place> known) {
    var extent = new Envelope();
    known.forEach(place -> extent.expandToInclude(place.x(), place.y()));
    extent.expandBy(MARGIN);
    for (PlanFeature part : site.plan()) {
      if (part instanceof PlanFeature.Wall || part instanceof PlanFeature.Room) {
        extent.expandToInclude(part.geometry().getEnvelopeInternal());
      }
    }
    var outlines = new TreeMap<Integer, List<Geometry>>();
    for (var floor : site.plan(PlanFeature.Floor.class)) {
      outlines.computeIfAbsent(floor.floor(), f -> new ArrayList<>()).add(floor.geometry());
    }
    for (Place place : known) {
      outlines.computeIfAbsent(place.floor(), f -> List.of(SHAPES.toGeometry(extent)));
    }
    var areas = new TreeMap<Integer, Geometry>();
    outlines.forEach((floor, parts) -> areas.put(floor, lessObstacles(site, floor, parts)));
    return areas;
  }

  private static Geometry lessObstacles(Site site, int floor, List<Geometry> outlines) {
    Geometry area = OverlayNGRobust.union(outlines);
    List<Geometry> obstacles =
        site.plan(PlanFeature.Obstacle.class).stream()
            .filter(obstacle -> obstacle.floor() == floor)
            .map(PlanFeature::geometry)
            .toList();
    return obstacles.isEmpty()
        ? area
        : OverlayNGRobust.overlay(area, OverlayNGRobust.union(obstacles), OverlayNG.DIFFERENCE);
  }
}
