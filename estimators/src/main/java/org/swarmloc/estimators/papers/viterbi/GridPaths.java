package org.swarmloc.estimators.papers.viterbi;

import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.swarmloc.estimators.maps.radio.Lattice;
import org.swarmloc.estimators.maps.radio.Likelihood;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.trellis.Trellis;

/**
 * One node's paths over the grid (Trogh, algorithm 1, with one survivor for each point). Every
 * point is a possible start, which includes the circles of the thesis's robust start. A scan gives
 * a new track and leaves this one as it was.
 */
public final class GridPaths {
  /**
   * The cost of passing a wall or the speed limit after all: odds of one in a few million a scan.
   * It frees a path that a wrong plan or a run of bad scans has shut in.
   */
  private static final double JUMP = 15;

  /** A gap is crossed in at most so many steps. After a longer one, far places take a jump. */
  private static final int MAX_STEPS = 10;

  /** In spacings: however soon the next scan comes, a node can reach the next point. */
  private static final double LEAST_REACH = 1.5;

  final WalkableGrid grid;
  final Trellis trellis;
  final SpeedLimits pace;
  private final int beam;

  GridPaths(WalkableGrid grid, Trellis trellis, SpeedLimits pace, int beam) {
    this.grid = grid;
    this.trellis = trellis;
    this.pace = pace;
    this.beam = beam;
  }

  /** Before the first scan, with the most paths to keep. */
  public static GridPaths start(Site site, Lattice lattice, String node, int beam) {
    return new GridPaths(
        WalkableGrid.of(site, lattice),
        Trellis.EMPTY,
        SpeedLimits.of(site.profile(node).kind()),
        beam);
  }

  /** After a scan that was heard at that time. */
  public GridPaths after(Likelihood scan, double heard) {
    double from = isEmpty() ? heard : time();
    double gap = Math.max(0, heard - from);
    int steps =
        (int) Math.max(1, Math.min(MAX_STEPS, Math.ceil(gap * pace.limit() / grid.range())));
    Trellis.Moves moves = moves(gap / steps, pace.variance(gap) / steps);
    Trellis next = trellis;
    for (int step = 1; step < steps; step++) {
      next = extend(next, from + gap * step / steps, moves, point -> 0, Double.POSITIVE_INFINITY);
    }
    IntToDoubleFunction emission =
        point -> {
          Place at = grid.place(point);
          return -scan.at(at.floor(), at.x(), at.y());
        };
    // Once the steps no longer cover what the speed limit allows, a jump is no surprise.
    double covered = Math.min(1, steps * grid.range() / (gap * pace.limit()));
    next = extend(next, Math.max(from, heard), moves, emission, JUMP * Math.sqrt(covered));
    return with(next);
  }

  /** The end of the cheapest path, of a track that has had a scan. */
  public Place place() {
    return grid.place(trellis.best().state());
  }

  /** The cheapest path, by time. */
  public NavigableMap<Double, Place> path() {
    var path = new TreeMap<Double, Place>();
    trellis.path().forEach(step -> path.put(step.time(), grid.place(step.state())));
    return path;
  }

  GridPaths with(Trellis other) {
    return new GridPaths(grid, other, pace, beam);
  }

  boolean isEmpty() {
    return trellis.survivors().isEmpty();
  }

  double time() {
    return trellis.survivors().get(0).time();
  }

  private Trellis extend(
      Trellis paths, double time, Trellis.Moves moves, IntToDoubleFunction emission, double jump) {
    return paths
        .next(new Trellis.Step(time, grid.size(), moves, emission, jump), beam)
        .within(JUMP);
  }

  /** Within the speed limit, where the thesis makes all moves equal, a longer one costs more. */
  private Trellis.Moves moves(double seconds, double variance) {
    double limit = Math.max(pace.limit() * seconds, LEAST_REACH * grid.spacing());
    double price = 1 / (2 * (variance + grid.spacing() * grid.spacing() / 4));
    return (point, target) -> {
      WalkableGrid.Reach reach = grid.reach(point);
      for (int i = 0; i < reach.points.length && reach.distances[i] <= limit; i++) {
        target.to(reach.points[i], price * reach.distances[i] * reach.distances[i]);
      }
    };
  }
}
