package org.swarmloc.estimators.papers.viterbi;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.index.strtree.STRtree;
import org.swarmloc.estimators.maps.plan.Walkways;
import org.swarmloc.estimators.maps.radio.Lattice;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Site;

/**
 * The points at which a node can be, and how far it is from each to those around it by way of doors
 * and stairs (section 2.4.2). Shared by all nodes of a site.
 */
final class WalkableGrid {
  /** Points by walking distance in metres, nearest first, beginning with the origin itself. */
  static final class Reach {
    final int[] points;
    final float[] distances;

    Reach(int size) {
      points = new int[size];
      distances = new float[size];
    }
  }

  private record Leg(int point, double distance) {}

  /** In metres. The thesis gains nothing from a finer grid (table 2.6). */
  private static final double FINEST = 0.5;

  /** In spacings: a knight's move, which keeps walking distances within 3% of straight ones. */
  private static final double LINK = 2.3;

  /** In spacings: how far one step of the trellis can go. */
  private static final double STEP = 8;

  /** In metres on either side of a door, so that one narrower than the spacing can be passed. */
  private static final double THRESHOLD = 0.25;

  /** In metres: a point this near an edge is on it. */
  private static final double HAIR = 0.001;

  private static final Map<Lattice, WalkableGrid> BY_LATTICE =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final Walkways ways;
  private final double spacing;
  private final List<Place> points = new ArrayList<>();
  private final List<List<Leg>> links = new ArrayList<>();
  private final AtomicReferenceArray<Reach> reaches;
  private final int fingerprint;

  private WalkableGrid(Site site, Lattice lattice) {
    ways = Walkways.of(site);
    int stride = (int) Math.ceil(FINEST / lattice.spacing());
    spacing = stride * lattice.spacing();
    for (int cell = 0; cell < lattice.size(); cell++) {
      if (lattice.isOnCoarser(cell, stride)) {
        add(lattice.place(cell));
      }
    }
    site.plan(PlanFeature.Door.class).forEach(this::addThresholds);
    site.plan(PlanFeature.Stairs.class).forEach(this::addLandings);
    if (points.isEmpty()) {
      points.add(lattice.place(0));
    }
    link();
    reaches = new AtomicReferenceArray<>(points.size());
    fingerprint =
        points.stream().map(at -> List.of(at.floor(), at.x(), at.y())).toList().hashCode();
  }

  static WalkableGrid of(Site site, Lattice lattice) {
    Walkways ways = Walkways.of(site);
    return BY_LATTICE.compute(
        lattice,
        (l, known) -> known != null && known.ways.equals(ways) ? known : new WalkableGrid(site, l));
  }

  int size() {
    return points.size();
  }

  Place place(int point) {
    return points.get(point);
  }

  /** In metres. */
  double spacing() {
    return spacing;
  }

  /** In metres: the limit of each {@link #reach}. */
  double range() {
    return STEP * spacing;
  }

  /** The same for grids whose points are the same. */
  int fingerprint() {
    return fingerprint;
  }

  Reach reach(int point) {
    Reach known = reaches.get(point);
    if (known == null) {
      known = search(point);
      reaches.set(point, known);
    }
    return known;
  }

  private Reach search(int origin) {
    var settled = new LinkedHashMap<Integer, Double>();
    var offered = new HashMap<Integer, Double>();
    var open = new PriorityQueue<Leg>(Comparator.comparingDouble(Leg::distance));
    for (Leg at = new Leg(origin, 0); at != null; at = open.poll()) {
      if (settled.putIfAbsent(at.point, at.distance) == null) {
        for (Leg link : links.get(at.point)) {
          double distance = at.distance + link.distance;
          if (distance <= range()
              && distance < offered.getOrDefault(link.point, Double.MAX_VALUE)) {
            offered.put(link.point, distance);
            open.add(new Leg(link.point, distance));
          }
        }
      }
    }
    var reach = new Reach(settled.size());
    int i = 0;
    for (var found : settled.entrySet()) {
      reach.points[i] = found.getKey();
      reach.distances[i++] = found.getValue().floatValue();
    }
    return reach;
  }

  private void add(Place place) {
    var storey = ways.on(place.floor());
    double x = place.x();
    double y = place.y();
    // A path along points right on an edge would slip past the ends of the walls that meet it.
    if (storey.walkable(x, y)
        && storey.allows(x - HAIR, y, x + HAIR, y)
        && storey.allows(x, y - HAIR, x, y + HAIR)) {
      points.add(place);
    }
  }

  private void addThresholds(PlanFeature.Door door) {
    var ends = door.geometry().getCoordinates();
    var from = new Place(door.floor(), ends[0].x, ends[0].y);
    var to = new Place(door.floor(), ends[ends.length - 1].x, ends[ends.length - 1].y);
    Place middle = from.towards(to, 0.5);
    double scale = THRESHOLD / from.distance(to);
    for (int side = -1; side <= 1 && Double.isFinite(scale); side += 2) {
      add(
          new Place(
              door.floor(),
              middle.x() - side * scale * (to.y() - from.y()),
              middle.y() + side * scale * (to.x() - from.x())));
    }
  }

  /** Stairs may be too small to hold a point of the grid. */
  private void addLandings(PlanFeature.Stairs stairs) {
    Point inside = stairs.geometry().getInteriorPoint();
    for (int floor : stairs.floors().isEmpty() ? ways.floors() : stairs.floors()) {
      add(new Place(floor, inside.getX(), inside.getY()));
    }
  }

  private void link() {
    var index = new STRtree();
    for (int point = 0; point < size(); point++) {
      Place at = place(point);
      index.insert(new Envelope(at.x(), at.x(), at.y(), at.y()), point);
    }
    for (Place from : points) {
      var near = new Envelope(from.x(), from.x(), from.y(), from.y());
      near.expandBy(LINK * spacing);
      var legs = new ArrayList<Leg>();
      index.query(
          near,
          found -> {
            double length = length(from, place((Integer) found));
            if (length <= LINK * spacing) {
              legs.add(new Leg((Integer) found, length));
            }
          });
      links.add(legs);
    }
  }

  /** Infinite if the move is barred. A flight of stairs counts for one spacing. */
  private double length(Place from, Place to) {
    var storey = ways.on(from.floor());
    double distance = from.distance(to);
    if (from.floor() != to.floor()) {
      return distance == 0 && storey.leadsTo(to.floor(), to.x(), to.y())
          ? spacing
          : Double.POSITIVE_INFINITY;
    }
    return storey.allows(from.x(), from.y(), to.x(), to.y()) ? distance : Double.POSITIVE_INFINITY;
  }
}
