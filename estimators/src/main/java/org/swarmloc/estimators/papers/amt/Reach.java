package org.swarmloc.estimators.papers.amt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.trellis.Trellis;

/**
 * The grid points that the paths can reach in some time, each by its cheapest path (Algorithm 4,
 * lines 11 to 22). One search serves all paths: a way into an arc is dropped if a cheaper one came
 * there with as much time left. Costs are metres.
 */
final class Reach implements Trellis.Moves {
  /** Of a right angle at a junction, and of a change of road class; and of turning back. */
  private static final double TURN = 30;

  private static final double U_TURN = 150;

  /** Limits are raised by a tenth, so that a path does not lag behind someone who speeds. */
  private static final double LEEWAY = 1.1;

  /** In m/s. */
  private static final double WALKING = 6 / 3.6;

  private static final double CYCLING = 30 / 3.6;
  private static final double TOWN_DRIVING = 50 / 3.6;

  private static final int NOWHERE = -1;

  /** A path that enters an arc with so many seconds left. */
  private record Label(Visit visit, double left, double cost, Trellis.Survivor path)
      implements Comparable<Label> {
    @Override
    public int compareTo(Label other) {
      return Double.compare(cost, other.cost);
    }
  }

  /** A way on from the end of an arc. */
  private record Exit(Visit visit, double cost) {}

  /** What this search knows of an arc. */
  private final class Visit {
    final int arc;
    final double speed;
    final boolean allowed;

    /** Of each of its points. */
    final int[] states;

    /** The most time with which a label has entered it. */
    double left = Double.NEGATIVE_INFINITY;

    /** Of the labels that have been queued for it, the one with the most time. */
    @Nullable Label queued;

    private @Nullable List<Exit> exits;

    Visit(int arc) {
      this.arc = arc;
      speed = LEEWAY * (mode == Mode.CAR ? roads.road(arc).speed() : usualSpeed(mode));
      allowed = roads.road(arc).allows(mode);
      states = new int[grid.count(arc)];
      Arrays.fill(states, NOWHERE);
    }

    /** Whether one has more seconds than another, by more than the grid can tell. */
    boolean isSooner(double seconds, double others) {
      return (seconds - others) * speed > RoadGrid.SPACING / 2;
    }

    void queue(double seconds, double cost, Trellis.Survivor path) {
      if (isSooner(seconds, left)
          && (queued == null || cost < queued.cost || isSooner(seconds, queued.left))) {
        var label = new Label(this, seconds, cost, path);
        queued = queued == null || seconds > queued.left ? label : queued;
        open.add(label);
      }
    }

    List<Exit> exits() {
      if (exits == null) {
        exits = new ArrayList<>();
        for (int which = roads.exits(arc) - 1; which >= 0; which--) {
          int next = roads.exit(arc, which);
          double turns = roads.exits(arc) > 2 ? Math.abs(roads.turn(arc, next)) / (Math.PI / 2) : 0;
          turns += roads.road(arc).kind() == roads.road(next).kind() ? 0 : 1;
          if (next != (arc ^ 1)) {
            exits.add(new Exit(visit(next), TURN * turns));
          }
        }
      }
      return exits;
    }
  }

  private final RoadGrid grid;
  private final RoadNetwork roads;
  private final Mode mode;
  private final Map<Integer, Visit> visits = new HashMap<>();
  private final PriorityQueue<Label> open = new PriorityQueue<>();

  /**
   * For each state: its point, the point that its path comes from, and the costs with and of it.
   */
  private int[] points = new int[256];

  private int[] sources = new int[points.length];
  private double[] totals = new double[points.length];
  private double[] moves = new double[points.length];
  private int size;

  /** The states by their source, as linked lists. */
  private final Map<Integer, Integer> firstFrom = new HashMap<>();

  private int[] nextFrom = {};

  Reach(RoadGrid grid, Mode mode) {
    this.grid = grid;
    this.mode = mode;
    roads = grid.roads();
  }

  /** In m/s, for want of a road's limit. */
  static double usualSpeed(Mode mode) {
    return switch (mode) {
      case FOOT -> WALKING;
      case BICYCLE -> CYCLING;
      case CAR -> TOWN_DRIVING;
    };
  }

  /** Adds a point at which a path may begin afresh. */
  void admit(int point) {
    state(visit(RoadGrid.arc(point)), point);
  }

  /** To be called once, after any {@link #admit}. With no time, every path stays where it is. */
  void search(Trellis paths, double seconds) {
    // Half a spacing more, as the farthest point in reach is on average that much short.
    double allowed = seconds + RoadGrid.SPACING / 2 / usualSpeed(mode);
    for (Trellis.Survivor path : paths.survivors()) {
      int arc = RoadGrid.arc(path.state());
      int index = RoadGrid.index(path.state());
      Visit visit = visit(arc);
      offer(visit, path.state(), path.cost(), path);
      if (seconds > 0) {
        int back = visit.states.length - 1 - index;
        follow(visit, index, grid.offset(arc, index), allowed, path.cost(), path);
        follow(
            visit(arc ^ 1), back, grid.offset(arc ^ 1, back), allowed, path.cost() + U_TURN, path);
      }
    }
    for (Label at = open.poll(); at != null; at = open.poll()) {
      if (at.visit.isSooner(at.left, at.visit.left)) {
        at.visit.left = at.left;
        follow(at.visit, 0, 0, at.left, at.cost, at.path);
      }
    }
    nextFrom = new int[size];
    for (int state = 0; state < size; state++) {
      Integer next = firstFrom.put(sources[state], state);
      nextFrom[state] = next == null ? NOWHERE : next;
    }
  }

  int size() {
    return size;
  }

  int point(int state) {
    return points[state];
  }

  @Override
  public void from(int point, Trellis.Target target) {
    for (int at = firstFrom.getOrDefault(point, NOWHERE); at != NOWHERE; at = nextFrom[at]) {
      target.to(at, moves[at]);
    }
  }

  private void follow(
      Visit visit, int first, double offset, double seconds, double cost, Trellis.Survivor path) {
    if (!visit.allowed) {
      return;
    }
    double length = roads.length(visit.arc);
    double spacing = length / visit.states.length;
    for (int index = first;
        index < visit.states.length && (index + 0.5) * spacing - offset <= seconds * visit.speed;
        index++) {
      offer(visit, RoadGrid.point(visit.arc, index), cost, path);
    }
    double left = seconds - (length - offset) / visit.speed;
    if (left > 0) {
      for (Exit exit : visit.exits()) {
        exit.visit.queue(left, cost + exit.cost, path);
      }
    }
  }

  private void offer(Visit visit, int point, double cost, Trellis.Survivor path) {
    int state = state(visit, point);
    if (cost < totals[state]) {
      totals[state] = cost;
      moves[state] = cost - path.cost();
      sources[state] = path.state();
    }
  }

  private Visit visit(int arc) {
    Visit visit = visits.get(arc);
    if (visit == null) {
      visit = new Visit(arc);
      visits.put(arc, visit);
    }
    return visit;
  }

  private int state(Visit visit, int point) {
    int index = RoadGrid.index(point);
    if (visit.states[index] == NOWHERE) {
      if (size == points.length) {
        points = Arrays.copyOf(points, 2 * size);
        sources = Arrays.copyOf(sources, 2 * size);
        totals = Arrays.copyOf(totals, 2 * size);
        moves = Arrays.copyOf(moves, 2 * size);
      }
      points[size] = point;
      sources[size] = NOWHERE;
      totals[size] = Double.POSITIVE_INFINITY;
      visit.states[index] = size++;
    }
    return visit.states[index];
  }
}
