package org.swarmloc.estimators.maps.roads;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Finds cheapest ways by A*, over arcs so that turns can be priced. Costs are metres of the best
 * road: see {@link Road#effort}. It holds no state.
 *
 * @param rightAngle the cost of a turn of 90° at a junction, and of a change of road class; the
 *     thesis also weighs the two alike (5.3.2.2)
 * @param uTurn the cost of turning back, anywhere, and of a turn that is banned
 * @param slack how far behind a start, on its own arc, a goal may lie and count as standing still
 */
public record RoadRouter(
    RoadNetwork roads, Mode mode, double rightAngle, double uTurn, double slack) {
  /** In metres: more than any detour. */
  private static final double LAST_RESORT = 1e6;

  /** A start or a goal, with the cost of using it. */
  public record End(Spot spot, double cost) {}

  /** The cheapest way to one goal. */
  public static final class Arrival {
    private final Label last;
    private final Spot goal;
    private final double cost;

    private Arrival(Label last, Spot goal, double cost) {
      this.last = last;
      this.goal = goal;
      this.cost = cost;
    }

    /** The index of the start that it comes from. */
    public int start() {
      return last.start;
    }

    /** With the costs of both ends. */
    public double cost() {
      return cost;
    }

    public List<RoadRoute.Leg> legs(RoadNetwork roads) {
      var legs = new ArrayList<RoadRoute.Leg>();
      legs.add(new RoadRoute.Leg(last.arc, last.offset, goal.offset()));
      for (Label at = last.parent; at != null; at = at.parent) {
        legs.add(new RoadRoute.Leg(at.arc, at.offset, roads.length(at.arc)));
      }
      Collections.reverse(legs);
      return legs;
    }
  }

  /**
   * An arc that was entered at an offset.
   *
   * @param cost up to its end, as is the length
   * @param bound the least that any goal can cost by this way
   */
  private record Label(
      int arc,
      double offset,
      int start,
      @Nullable Label parent,
      double cost,
      double length,
      double bound)
      implements Comparable<Label> {
    @Override
    public int compareTo(Label other) {
      return Double.compare(bound, other.bound);
    }
  }

  /** As people choose their way: a turn is worth 30 m, and turning back 200. */
  public RoadRouter(RoadNetwork roads, Mode mode) {
    this(roads, mode, 30, 200, 0);
  }

  /** The same, but it turns back, or takes a banned turn, only where there is no other way. */
  public RoadRouter lawful() {
    return new RoadRouter(roads, mode, rightAngle, LAST_RESORT, slack);
  }

  /** The cheapest way between two places, leaving and arriving as they face. */
  public Optional<RoadRoute> route(Spot from, Spot to, double longest) {
    Arrival found =
        search(
            List.of(new End(from, 0)),
            List.of(new End(to, 0)),
            longest,
            Double.POSITIVE_INFINITY,
            0)[0];
    return Optional.ofNullable(found).map(it -> new RoadRoute(roads, it.legs(roads)));
  }

  /**
   * The cheapest way to each goal from any start, in one search; null where there is none.
   *
   * @param longest the most metres of a way
   * @param ceiling goals that cost more may be missed
   * @param beam so may those that cost this much more than the cheapest goal
   */
  public @Nullable Arrival[] search(
      List<End> starts, List<End> goals, double longest, double ceiling, double beam) {
    return goals.isEmpty()
        ? new Arrival[0]
        : new Search(goals, longest, ceiling, beam).from(starts);
  }

  private double turnCost(int from, int to) {
    return effortOfTurn(from, to) + (roads.bans(from, to, mode) ? uTurn : 0);
  }

  private double effortOfTurn(int from, int to) {
    if (to == (from ^ 1)) {
      return uTurn;
    }
    Road before = roads.road(from);
    Road after = roads.road(to);
    boolean choice = roads.exits(from) > 2 && !(before.roundabout() && after.roundabout());
    double turns = choice ? Math.abs(roads.turn(from, to)) / (Math.PI / 2) : 0;
    return rightAngle * (turns + (before.kind() == after.kind() ? 0 : 1));
  }

  private final class Search {
    private final List<End> goals;
    private final double longest;
    private final double beam;
    private final @Nullable Arrival[] arrivals;
    private final Map<Integer, List<Integer>> goalsByArc = new HashMap<>();
    private final Map<Integer, Label> best = new HashMap<>();
    private final PriorityQueue<Label> open = new PriorityQueue<>();
    private final Spot centre;

    /** No goal costs less than the distance to the centre, plus this. */
    private double least = Double.POSITIVE_INFINITY;

    private double ceiling;

    Search(List<End> goals, double longest, double ceiling, double beam) {
      this.goals = goals;
      this.longest = longest;
      this.ceiling = ceiling;
      this.beam = beam;
      arrivals = new Arrival[goals.size()];
      centre = goals.get(0).spot;
      for (int i = 0; i < goals.size(); i++) {
        End goal = goals.get(i);
        goalsByArc.computeIfAbsent(goal.spot.arc(), arc -> new ArrayList<>(1)).add(i);
        least = Math.min(least, goal.cost - goal.spot.distance(centre.x(), centre.y()));
      }
    }

    @Nullable Arrival[] from(List<End> starts) {
      for (int i = 0; i < starts.size(); i++) {
        End start = starts.get(i);
        Spot back = roads.reverse(start.spot);
        enter(start.spot.arc(), start.spot.offset(), i, null, start.cost);
        enter(back.arc(), back.offset(), i, null, start.cost + uTurn);
      }
      for (Label at = open.poll(); at != null && at.bound <= ceiling; at = open.poll()) {
        if (requireNonNull(best.get(at.arc)).cost >= at.cost) {
          for (int which = roads.exits(at.arc) - 1; which >= 0; which--) {
            int next = roads.exit(at.arc, which);
            enter(next, 0, at.start, at, at.cost + turnCost(at.arc, next));
          }
        }
      }
      return arrivals;
    }

    private void enter(int arc, double offset, int start, @Nullable Label parent, double cost) {
      double effort = roads.road(arc).effort(mode);
      if (Double.isInfinite(effort)) {
        return;
      }
      double before = parent == null ? 0 : parent.length;
      double rest = roads.length(arc) - offset;
      double atEnd = cost + effort * rest;
      double toGo = roads.distanceFromEnd(arc, centre.x(), centre.y());
      var label = new Label(arc, offset, start, parent, atEnd, before + rest, atEnd + toGo + least);
      for (int index : goalsByArc.getOrDefault(arc, List.of())) {
        End goal = goals.get(index);
        double ahead = goal.spot.offset() - offset;
        double total = cost + effort * Math.abs(ahead) + goal.cost;
        Arrival known = arrivals[index];
        if (ahead >= -slack && before + ahead <= longest && (known == null || total < known.cost)) {
          arrivals[index] = new Arrival(label, goal.spot, total);
          ceiling = Math.min(ceiling, total + beam);
        }
      }
      if (label.length <= longest && label.bound <= ceiling) {
        Label known = best.get(arc);
        if (known == null || atEnd < known.cost) {
          best.put(arc, label);
          open.add(label);
        }
      }
    }
  }
}
