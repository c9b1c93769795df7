package org.swarmloc.chaos.simulation.motion;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.Terrain;

/** Finds ways round walls and obstacles: A* on a grid, then pulled straight. */
public final class Routes {
  /** Metres of open ground around the plan. */
  private static final double GROUNDS = 20;

  /** Above 1, the search looks at far fewer cells, for a route at most that much longer. */
  private static final double GREED = 1.3;

  private record Step(int cell, int from, double cost, double promise) {}

  private final Terrain terrain;
  private final double clearance;
  private final Envelope bounds;
  private final int columns;
  private final int rows;
  private final BitSet examined = new BitSet();
  private final BitSet free = new BitSet();

  /**
   * Routes keep the clearance, in metres, from every barrier. It is also the grid's spacing, so no
   * barrier fits between two free cells, and a gap of three times as much is always found.
   */
  public Routes(Terrain terrain, double clearance) {
    this.terrain = terrain;
    this.clearance = clearance;
    bounds = terrain.extent();
    bounds.expandBy(GROUNDS);
    columns = (int) (bounds.getWidth() / clearance) + 1;
    rows = (int) (bounds.getHeight() / clearance) + 1;
  }

  /** The corners of the way, ending with the goal. */
  List<Coordinate> between(Coordinate start, Coordinate goal) {
    if (terrain.isClear(start, goal, clearance)) {
      return List.of(goal);
    }
    List<Coordinate> path = search(start, goal);
    List<Coordinate> corners = new ArrayList<>();
    Coordinate from = start;
    for (int i = 0; i + 1 < path.size(); i++) {
      if (!terrain.isClear(from, path.get(i + 1), clearance)) {
        from = path.get(i);
        corners.add(from);
      }
    }
    corners.add(goal);
    return corners;
  }

  private List<Coordinate> search(Coordinate start, Coordinate goal) {
    var frontier =
        new PriorityQueue<>(Comparator.comparingDouble(Step::promise).thenComparingInt(Step::cell));
    Map<Integer, Step> settled = new HashMap<>();
    for (int cell : freeCellsAround(cellOf(start))) {
      if (terrain.isClear(start, centre(cell), 0)) {
        frontier.add(step(cell, -1, Body.distance(start, centre(cell)), goal));
      }
    }
    while (!frontier.isEmpty()) {
      Step step = frontier.remove();
      if (settled.putIfAbsent(step.cell(), step) != null) {
        continue;
      }
      Coordinate at = centre(step.cell());
      if (Body.distance(at, goal) < 2 * clearance && terrain.isClear(at, goal, 0)) {
        List<Coordinate> path = new ArrayList<>(List.of(goal));
        for (Step back = step; back != null; back = settled.get(back.from())) {
          path.add(centre(back.cell()));
        }
        Collections.reverse(path);
        return path;
      }
      for (int cell : freeCellsAround(step.cell())) {
        if (!settled.containsKey(cell)) {
          double cost = step.cost() + Body.distance(at, centre(cell));
          frontier.add(step(cell, step.cell(), cost, goal));
        }
      }
    }
    throw new IllegalStateException("no way leads from " + start + " to " + goal);
  }

  private Step step(int cell, int from, double cost, Coordinate goal) {
    return new Step(cell, from, cost, cost + GREED * Body.distance(centre(cell), goal));
  }

  private List<Integer> freeCellsAround(int cell) {
    List<Integer> cells = new ArrayList<>();
    int row = cell / columns;
    int column = cell % columns;
    for (int r = Math.max(0, row - 1); r <= Math.min(rows - 1, row + 1); r++) {
      for (int c = Math.max(0, column - 1); c <= Math.min(columns - 1, column + 1); c++) {
        if (isFree(r * columns + c)) {
          cells.add(r * columns + c);
        }
      }
    }
    return cells;
  }

  private boolean isFree(int cell) {
    if (!examined.get(cell)) {
      examined.set(cell);
      if (terrain.isClear(centre(cell), centre(cell), clearance)) {
        free.set(cell);
      }
    }
    return free.get(cell);
  }

  private int cellOf(Coordinate point) {
    int column = (int) Math.round((point.x - bounds.getMinX()) / clearance);
    return (int) Math.round((point.y - bounds.getMinY()) / clearance) * columns + column;
  }

  private Coordinate centre(int cell) {
    int row = cell / columns;
    return new Coordinate(
        bounds.getMinX() + cell % columns * clearance, bounds.getMinY() + row * clearance);
  }
}
