package org.swarmloc.gateway.guidance;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A* over a graph that is made as it is searched. */
final class ShortestPath {
  /** Places to try before giving up: some 30 MB, and a second. */
  private static final int MAX_VISITS = 200_000;

  /** The ways on from a place, each with a cost of at least its {@link Waypoint#walkTo}. */
  interface Graph {
    void neighbours(Waypoint from, ObjDoubleConsumer<Waypoint> out);
  }

  private record Reached(Waypoint place, double cost, double bound, @Nullable Reached previous) {}

  private ShortestPath() {}

  /** With both ends; empty if there is none. */
  static List<Waypoint> find(Graph graph, Waypoint start, Waypoint goal) {
    var open = new PriorityQueue<>(Comparator.comparingDouble(Reached::bound));
    Map<Waypoint, Double> costs = new HashMap<>(Map.of(start, 0.0));
    open.add(new Reached(start, 0, 0, null));
    while (!open.isEmpty() && costs.size() < MAX_VISITS) {
      Reached here = open.remove();
      if (here.place().equals(goal)) {
        Deque<Waypoint> path = new ArrayDeque<>();
        for (Reached step = here; step != null; step = step.previous()) {
          path.addFirst(step.place());
        }
        return List.copyOf(path);
      }
      if (here.cost() <= costs.getOrDefault(here.place(), 0.0)) {
        graph.neighbours(
            here.place(),
            (next, length) -> {
              double cost = here.cost() + length;
              if (cost < costs.getOrDefault(next, Double.POSITIVE_INFINITY)) {
                costs.put(next, cost);
                open.add(new Reached(next, cost, cost + next.walkTo(goal), here));
              }
            });
      }
    }
    return List.of();
  }
}
