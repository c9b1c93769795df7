package org.swarmloc.estimators.maps.radio;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.IntToDoubleFunction;
import org.locationtech.jts.algorithm.Angle;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;
import org.swarmloc.estimators.site.Site;

/**
 * The loss from a radio to each cell, along the path that loses least (Trogh, equation 2.1): either
 * straight through the walls, or round their corners at a price for each turn. Not thread-safe.
 */
public final class DominantPaths {
  /** In dB for a right angle; other turns cost in proportion. */
  private static final double TURN_LOSS = 5;

  /** In dB, for the first floor that is passed, as ITU-R P.1238 has it for offices. */
  private static final double FLOOR_LOSS = 15;

  /** In dB, for each further floor. */
  private static final double NEXT_FLOOR_LOSS = 4;

  /** A leg from a corner reaches this many metres, which bounds the work on a large plan. */
  private static final double LEG = 12;

  /** Of the corners in reach, so many of the nearest in plain sight are tried. */
  private static final int LEGS = 12;

  /** In metres: no longer path turns a corner. It would have lost 80 dB to distance alone. */
  private static final double LONGEST_DETOUR = 100;

  /** A path as far as its end, with what its walls and turns have cost in dB. */
  private record Path(Coordinate before, Coordinate end, double length, double extra) {
    Path to(Coordinate next) {
      double turn = Math.PI - Angle.angleBetween(before, end, next);
      return new Path(
          end, next, length + end.distance(next), extra + TURN_LOSS * turn / Angle.PI_OVER_2);
    }

    double loss(PathLoss model, double rise) {
      return model.over(Math.sqrt(length * length + rise * rise)) + extra;
    }
  }

  /** A floor's walls, and the corners that can be seen from each point asked about so far. */
  private record Storey(Walls walls, STRtree corners, Map<Coordinate, List<Coordinate>> seen) {
    static Storey of(Site site, int floor) {
      var walls = new Walls(site, floor);
      var corners = new STRtree();
      walls.corners().forEach(corner -> corners.insert(new Envelope(corner), corner));
      return new Storey(walls, corners, new HashMap<>());
    }

    List<Coordinate> inSight(Coordinate point) {
      return seen.computeIfAbsent(point, this::look);
    }

    List<Coordinate> within(double metres, Coordinate point) {
      var reach = new Envelope(point);
      reach.expandBy(metres);
      var near = new ArrayList<Coordinate>();
      corners.query(reach, found -> near.add((Coordinate) found));
      return near;
    }

    private List<Coordinate> look(Coordinate point) {
      List<Coordinate> near = within(LEG, point);
      near.sort(Comparator.comparingDouble(point::distance));
      return near.stream()
          .filter(corner -> !corner.equals2D(point) && walls.between(point, corner) == 0)
          .limit(LEGS)
          .toList();
    }

    Path straight(Coordinate from, Coordinate to) {
      return new Path(from, to, from.distance(to), walls.between(from, to));
    }
  }

  private final Site site;
  private final Lattice lattice;
  private final Map<Integer, Storey> storeys = new HashMap<>();

  /** Without walls, only distance and floors count. */
  public DominantPaths(Site site, Lattice lattice, boolean withWalls) {
    this.site = site;
    this.lattice = lattice;
    for (int floor : lattice.floors()) {
      storeys.put(floor, Storey.of(withWalls ? site : Site.empty(), floor));
    }
  }

  /**
   * The loss in dB, by cell.
   *
   * @param elevation of the radio above the site's datum, less the other antenna's height
   * @param most in dB: a greater loss is of no interest, and may be given as infinite
   */
  public IntToDoubleFunction from(Place radio, double elevation, PathLoss model, double most) {
    var origin = new Coordinate(radio.x(), radio.y());
    Map<Coordinate, Path> atCorners = toCorners(storey(radio.floor()), origin, model);
    return cell -> {
      int floor = lattice.floor(cell);
      double rise = elevation - site.elevation(floor);
      var point = new Coordinate(lattice.x(cell), lattice.y(cell));
      double distance = origin.distance(point);
      double open = model.over(Math.sqrt(distance * distance + rise * rise));
      double walls = storey(floor).walls.between(origin, point, most - open);
      double least = open + walls;
      if (floor != radio.floor()) {
        return least + FLOOR_LOSS + NEXT_FLOOR_LOSS * (Math.abs(floor - radio.floor()) - 1);
      }
      if (walls > 0 && distance < LONGEST_DETOUR) {
        for (Coordinate corner : storey(floor).inSight(point)) {
          Path path = atCorners.get(corner);
          least = path == null ? least : Math.min(least, path.to(point).loss(model, rise));
        }
      }
      return least;
    };
  }

  private Storey storey(int floor) {
    return storeys.computeIfAbsent(floor, f -> Storey.of(Site.empty(), f));
  }

  /** Dijkstra's search, which starts from the straight path to each corner in reach. */
  private static Map<Coordinate, Path> toCorners(Storey storey, Coordinate origin, PathLoss model) {
    var settled = new HashMap<Coordinate, Path>();
    var open = new PriorityQueue<Path>(Comparator.comparingDouble(path -> path.loss(model, 0)));
    storey
        .within(LONGEST_DETOUR, origin)
        .forEach(corner -> open.add(storey.straight(origin, corner)));
    for (Path path = open.poll(); path != null; path = open.poll()) {
      if (path.length < LONGEST_DETOUR && settled.putIfAbsent(path.end, path) == null) {
        for (Coordinate next : storey.inSight(path.end)) {
          if (!settled.containsKey(next)) {
            open.add(path.to(next));
          }
        }
      }
    }
    return settled;
  }
}
