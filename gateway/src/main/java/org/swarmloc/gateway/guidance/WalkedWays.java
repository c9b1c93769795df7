package org.swarmloc.gateway.guidance;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;
import org.swarmloc.protocol.Estimate;

/**
 * Where people have walked, as a graph of square metres. Two tracks join where they share one. For
 * one frame and one thread.
 */
final class WalkedWays {
  /** Some 30 MB, and over 50 km of new ground. */
  private static final int MAX_CELLS = 100_000;

  /** Seconds between two points of a track, beyond which the way between them is unknown. */
  private static final double MAX_GAP = 15;

  /** In m/s. A faster step is a corrected estimate, and nobody walked it. */
  private static final double MAX_SPEED = 6;

  /** Cells across which a route may hop between tracks, since the tracks of one way differ. */
  private static final int HOP = 2;

  /** A hop may go through a wall, so it is taken only to save this many times its length. */
  private static final double HOP_COST = 10;

  /** Metres from a track, within which a route may begin or end. */
  private static final double REACH = 10;

  /** Metres by which a route may stray from the cells, to lose their zigzag. */
  private static final double TOLERANCE = 0.75;

  private final Map<Waypoint, Set<Waypoint>> steps = new HashMap<>();
  private final Map<String, Estimate> ends = new HashMap<>();

  /** Takes each node's points in time order. One that it has had is ignored. */
  void add(Estimate point) {
    Estimate last = ends.get(point.getNode());
    if (last != null && point.getTime() <= last.getTime()) {
      return;
    }
    ends.put(point.getNode(), point);
    if (last == null) {
      return;
    }
    double seconds = point.getTime() - last.getTime();
    double east = point.getX() - last.getX();
    double north = point.getY() - last.getY();
    double metres = Math.hypot(east, north);
    if (seconds > MAX_GAP || metres > 1 + MAX_SPEED * seconds || steps.size() >= MAX_CELLS) {
      return;
    }
    Waypoint previous = cell(last.getX(), last.getY(), last.getFloor());
    int parts = 1 + (int) (2 * metres);
    for (int i = 1; i <= parts; i++) {
      int floor = i == parts ? point.getFloor() : last.getFloor();
      Waypoint next = cell(last.getX() + east * i / parts, last.getY() + north * i / parts, floor);
      steps.computeIfAbsent(previous, it -> new LinkedHashSet<>(4)).add(next);
      steps.computeIfAbsent(next, it -> new LinkedHashSet<>(4)).add(previous);
      previous = next;
    }
  }

  private static Waypoint cell(double x, double y, int floor) {
    return new Waypoint((double) Math.round(x), (double) Math.round(y), floor);
  }

  /** Empty if no tracks join the two. */
  List<Waypoint> find(Waypoint from, Waypoint to) {
    Optional<Waypoint> start = nearest(from);
    Optional<Waypoint> goal = nearest(to);
    if (start.isEmpty() || goal.isEmpty()) {
      return List.of();
    }
    ShortestPath.Graph graph =
        (here, out) -> {
          steps.getOrDefault(here, Set.of()).forEach(it -> out.accept(it, here.walkTo(it)));
          hops(here).forEach(it -> out.accept(it, HOP_COST * here.walkTo(it)));
        };
    List<Waypoint> route = new ArrayList<>(ShortestPath.find(graph, start.get(), goal.get()));
    if (route.isEmpty()) {
      return route;
    }
    route.add(0, from);
    route.add(to);
    return simplified(route);
  }

  private List<Waypoint> hops(Waypoint here) {
    List<Waypoint> near = new ArrayList<>();
    for (int i = -HOP; i <= HOP; i++) {
      for (int j = -HOP; j <= HOP; j++) {
        near.add(cell(here.x() + i, here.y() + j, here.floor()));
      }
    }
    near.removeIf(it -> !steps.containsKey(it));
    return near;
  }

  private Optional<Waypoint> nearest(Waypoint place) {
    return steps.keySet().stream()
        .filter(it -> it.floor() == place.floor() && it.walkTo(place) <= REACH)
        .min(Comparator.comparingDouble(place::walkTo));
  }

  /** Each floor's stretch by itself, so that the places where the floor changes stay. */
  private static List<Waypoint> simplified(List<Waypoint> route) {
    List<Waypoint> corners = new ArrayList<>();
    int start = 0;
    for (int end = 1; end <= route.size(); end++) {
      int floor = route.get(start).floor();
      if (end == route.size() || route.get(end).floor() != floor) {
        Coordinate[] line =
            route.subList(start, end).stream()
                .map(it -> new Coordinate(it.x(), it.y()))
                .toArray(Coordinate[]::new);
        if (line.length > 2) {
          var stretch = new GeometryFactory().createLineString(line);
          line = DouglasPeuckerSimplifier.simplify(stretch, TOLERANCE).getCoordinates();
        }
        Stream.of(line).forEach(it -> corners.add(new Waypoint(it.x, it.y, floor)));
        start = end;
      }
    }
    return corners;
  }
}
