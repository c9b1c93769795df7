package org.swarmloc.chaos.simulation.world;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.operation.buffer.BufferParameters;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Site;

/**
 * What stands in the way of feet and of radio. Doors are open. In a scenario, every floor is like
 * floor 0.
 */
public final class Terrain {
  /** Metres to each side of a door's line within which it opens a wall. */
  private static final double DOOR_REACH = 0.01;

  private static final double DRAWN_DOOR_REACH = 0.2;

  /** dB, for a wall that states none: a stud partition at 6.5 GHz. */
  private static final double WALL_LOSS = 4;

  /** dB, for a wall that names only its material. Round, usual figures. */
  private static final Map<String, Double> HEAVY_WALLS =
      Map.of("brick", 8.0, "concrete", 15.0, "metal", 20.0, "steel", 20.0);

  /** dB for each face of an obstacle: a loaded steel rack takes twice this. */
  private static final double OBSTACLE_LOSS = 4;

  /** Metres: a pallet rack of three levels, which ceiling anchors see over. */
  private static final double OBSTACLE_HEIGHT = 5;

  /** dB for each face of a rack that is one pallet deep, and the metres of its topmost load. */
  private static final double RACK_LOSS = 2;

  private static final double LOAD_HEIGHT = 1.4;

  private final STRtree barriers = new STRtree();
  private final STRtree rooms = new STRtree();
  private final Envelope extent = new Envelope();

  public Terrain(Site site) {
    this(site, 0, door -> door.buffer(DOOR_REACH, 1));
  }

  /** One floor of a user's site, whose doors may lie a little off their walls. */
  public static Terrain asDrawnByHand(Site site, int floor) {
    return new Terrain(
        site, floor, door -> door.buffer(DRAWN_DOOR_REACH, 1, BufferParameters.CAP_FLAT));
  }

  private Terrain(Site site, int floor, UnaryOperator<Geometry> opening) {
    var doors = new STRtree();
    for (var door : onFloor(site, floor, PlanFeature.Door.class)) {
      Geometry gap = opening.apply(door.geometry());
      doors.insert(gap.getEnvelopeInternal(), gap);
    }
    for (var wall : onFloor(site, floor, PlanFeature.Wall.class)) {
      Geometry solid = wall.geometry();
      for (Object gap : doors.query(solid.getEnvelopeInternal())) {
        solid = solid.difference((Geometry) gap);
      }
      String material = wall.material().orElse("").toLowerCase(Locale.ROOT);
      add(
          solid,
          Double.POSITIVE_INFINITY,
          wall.loss().orElse(HEAVY_WALLS.getOrDefault(material, WALL_LOSS)));
    }
    for (var obstacle : onFloor(site, floor, PlanFeature.Obstacle.class)) {
      Geometry faces = obstacle.geometry().getBoundary();
      if (obstacle instanceof PlanFeature.Rack rack) {
        add(faces, Collections.max(rack.levels()) + LOAD_HEIGHT, RACK_LOSS);
      } else {
        add(faces, OBSTACLE_HEIGHT, OBSTACLE_LOSS);
      }
    }
    for (var room : onFloor(site, floor, PlanFeature.Room.class)) {
      rooms.insert(room.geometry().getEnvelopeInternal(), room.geometry());
    }
    site.plan().forEach(part -> extent.expandToInclude(part.geometry().getEnvelopeInternal()));
  }

  /** The bounds of the plan. */
  public Envelope extent() {
    return extent.copy();
  }

  /** Whether the point is in a room, and so under a roof. */
  public boolean isIndoors(Coordinate point) {
    for (Object found : rooms.query(new Envelope(point))) {
      var room = (Geometry) found;
      if (room.intersects(room.getFactory().createPoint(point))) {
        return true;
      }
    }
    return false;
  }

  /** Whether a straight path keeps more than the margin, in metres, from every barrier. */
  public boolean isClear(Coordinate from, Coordinate to, double margin) {
    var path = new LineSegment(from, to);
    return near(path, margin).stream().allMatch(barrier -> barrier.line().distance(path) > margin);
  }

  /** The dB that barriers take from the straight path between two antennas. */
  public double lossBetween(Body a, Body b) {
    var path = new LineSegment(a.position(), b.position());
    double loss = 0;
    for (Barrier barrier : near(path, 0)) {
      Coordinate crossing = barrier.line().intersection(path);
      if (crossing != null
          && a.height() + path.segmentFraction(crossing) * (b.height() - a.height())
              < barrier.top()) {
        loss += barrier.loss();
      }
    }
    return loss;
  }

  private static <T extends PlanFeature> List<T> onFloor(Site site, int floor, Class<T> kind) {
    return site.plan(kind).stream().filter(part -> part.floor() == floor).toList();
  }

  private List<Barrier> near(LineSegment path, double margin) {
    var bounds = new Envelope(path.p0, path.p1);
    bounds.expandBy(margin);
    List<Barrier> found = new ArrayList<>();
    barriers.query(bounds, barrier -> found.add((Barrier) barrier));
    return found;
  }

  private void add(Geometry lines, double top, double loss) {
    for (int part = 0; part < lines.getNumGeometries(); part++) {
      Coordinate[] points = lines.getGeometryN(part).getCoordinates();
      for (int i = 1; i < points.length; i++) {
        var barrier = new Barrier(new LineSegment(points[i - 1], points[i]), top, loss);
        barriers.insert(new Envelope(points[i - 1], points[i]), barrier);
      }
    }
  }
}
