package org.swarmloc.estimators.maps.plan;

import java.util.List;
import java.util.Optional;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.operation.buffer.BufferParameters;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.swarmloc.estimators.site.PlanFeature;

/**
 * The plan of one floor, as a constraint. Answers are exact, and quick enough for each particle.
 */
public final class Storey {
  /** In metres: a door that was drawn this near a wall is in it. */
  private static final double DOOR_REACH = 0.2;

  private static final GeometryFactory SHAPES = new GeometryFactory();

  private record Flight(IndexedPointInAreaLocator area, Envelope box, List<Integer> floors) {}

  private final int floor;

  /** Whether the floor has an outline. The area is then the open part, and else the obstacles. */
  private final boolean outlined;

  private final Optional<FloorStrip> strip;
  private final IndexedPointInAreaLocator area;
  private final Envelope bounds = new Envelope();
  private final EdgeGrid rims;
  private final EdgeGrid walls;
  private final boolean[] openCells;
  private final List<Flight> flights;

  Storey(List<PlanFeature> plan, int floor) {
    this.floor = floor;
    List<PlanFeature> own = plan.stream().filter(part -> part.floor() == floor).toList();
    own.forEach(part -> bounds.expandToInclude(part.geometry().getEnvelopeInternal()));
    Geometry outline = union(shapes(own, PlanFeature.Floor.class));
    Geometry obstacles = union(shapes(own, PlanFeature.Obstacle.class));
    outlined = !outline.isEmpty();
    strip = outlined ? FloorStrip.of(outline) : Optional.empty();
    Geometry shape = outlined ? minus(outline, obstacles) : obstacles;
    area = new IndexedPointInAreaLocator(shape);
    rims = new EdgeGrid(shape);
    List<Geometry> doors =
        shapes(own, PlanFeature.Door.class).stream()
            .map(door -> door.buffer(DOOR_REACH, 1, BufferParameters.CAP_FLAT))
            .toList();
    walls = new EdgeGrid(minus(union(shapes(own, PlanFeature.Wall.class)), union(doors)));
    openCells = new boolean[rims.cells()];
    for (int cell = 0; cell < openCells.length; cell++) {
      openCells[cell] = rims.blank(cell) && locate(rims.centre(cell));
    }
    flights =
        plan.stream()
            .filter(PlanFeature.Stairs.class::isInstance)
            .map(PlanFeature.Stairs.class::cast)
            .filter(stairs -> stairs.floors().isEmpty() || stairs.floors().contains(floor))
            .map(
                stairs ->
                    new Flight(
                        new IndexedPointInAreaLocator(stairs.geometry()),
                        stairs.geometry().getEnvelopeInternal(),
                        stairs.floors()))
            .toList();
  }

  /** Whether a point is inside the floor's outline, if it has one, and outside its obstacles. */
  public boolean walkable(double x, double y) {
    int cell = rims.cell(x, y);
    if (cell < 0) {
      return !outlined;
    }
    return rims.blank(cell) ? openCells[cell] : locate(new Coordinate(x, y));
  }

  /**
   * Whether a straight move meets no wall, other than at a door, and no obstacle's or floor's rim.
   */
  public boolean allows(double x0, double y0, double x1, double y1) {
    return !walls.crossed(x0, y0, x1, y1) && !rims.crossed(x0, y0, x1, y1);
  }

  /** Whether a move is forbidden. Unlike {@link #allows}, it lets a node out of an obstacle. */
  public boolean bars(double x0, double y0, double x1, double y1) {
    return walls.crossed(x0, y0, x1, y1) || (rims.crossed(x0, y0, x1, y1) && walkable(x0, y0));
  }

  /** Whether a straight move meets a wall, other than at a door. */
  public boolean crossesWall(double x0, double y0, double x1, double y1) {
    return walls.crossed(x0, y0, x1, y1);
  }

  /** Empty if the floor has no outline. */
  public Optional<FloorStrip> strip() {
    return strip;
  }

  /** Whether any stairs are drawn that reach this floor. */
  public boolean hasStairs() {
    return !flights.isEmpty();
  }

  /** Whether a point is on stairs to another floor. Stairs that list no floors join them all. */
  public boolean leadsTo(int other, double x, double y) {
    for (int i = 0; i < flights.size() && other != floor; i++) {
      Flight flight = flights.get(i);
      if (flight.box.contains(x, y)
          && (flight.floors.isEmpty() || flight.floors.contains(other))
          && flight.area.locate(new Coordinate(x, y)) != Location.EXTERIOR) {
        return true;
      }
    }
    return false;
  }

  /** Of all that is drawn on this floor; a null envelope if nothing is. */
  public Envelope bounds() {
    return bounds.copy();
  }

  boolean constrains() {
    return rims.cells() > 0 || walls.cells() > 0;
  }

  private boolean locate(Coordinate point) {
    return area.locate(point) != (outlined ? Location.EXTERIOR : Location.INTERIOR);
  }

  private static List<Geometry> shapes(List<PlanFeature> parts, Class<? extends PlanFeature> kind) {
    return parts.stream().filter(kind::isInstance).map(PlanFeature::geometry).toList();
  }

  private static Geometry union(List<Geometry> shapes) {
    return shapes.isEmpty() ? SHAPES.createPolygon() : OverlayNGRobust.union(shapes);
  }

  private static Geometry minus(Geometry whole, Geometry part) {
    return OverlayNGRobust.overlay(whole, part, OverlayNG.DIFFERENCE);
  }
}
