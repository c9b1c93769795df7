package org.swarmloc.estimators.papers.amt;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.maps.cells.Whereabouts;
import org.swarmloc.estimators.maps.cells.state.SavedPaths;
import org.swarmloc.estimators.maps.cells.state.SavedSubscriber;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.Spot;
import org.swarmloc.estimators.trellis.Trellis;

/**
 * Phase II of AMT, the route mapping filter (Algorithm 4): the path along the roads that keeps
 * nearest to the temporary estimations. Costs are metres.
 */
final class RouteFilter implements Method {
  private static final int MOST_PATHS = 1000;

  /** A path that has been this much farther off than the best does not catch up. */
  private static final double BEAM = 600;

  /** In metres: paths begin this near an estimation. One with no road so near stands as it is. */
  private static final double START = 400;

  /** Of beginning afresh, when the best path has fallen behind or is cut off. */
  private static final double JUMP = 1500;

  /** In seconds: after a longer gap, the phone may be anywhere. */
  private static final double LONGEST_GAP = 600;

  /**
   * The paths after a report.
   *
   * @param moved when they last had time enough to reach another point
   */
  private record Stage(Trellis paths, double moved, Whereabouts estimation) {}

  private final RoadGrid grid;
  private final Overlap overlap;
  private final TreeMap<Double, Whereabouts> estimations = new TreeMap<>();
  private Stage stage;
  private double memory = -1;

  /** The last report that was tried out, with what came of it. */
  private @Nullable Report tried;

  private Stage outcome;
  private @Nullable TreeMap<Double, Whereabouts> route;

  /** The best paths that a gap, or a stretch with no roads, has ended. */
  private final TreeMap<Double, Whereabouts> ended = new TreeMap<>();

  RouteFilter(RoadGrid grid, SavedPaths saved) {
    this.grid = grid;
    overlap = new Overlap(Optional.of(grid));
    List<Trellis.Survivor> survivors = new ArrayList<>();
    if (saved.getRoads() == grid.roads().fingerprint()) {
      for (int i = 0; i < saved.getPointsCount(); i++) {
        survivors.add(new Trellis.Survivor(saved.getTime(), saved.getPoints(i), saved.getCosts(i)));
      }
    }
    stage =
        new Stage(
            new Trellis(survivors), saved.getMoved(), Whereabouts.round(saved.getTime(), 0, 0, 0));
    outcome = stage;
  }

  @Override
  public void save(SavedSubscriber.Builder saved) {
    SavedPaths.Builder paths = saved.getPathsBuilder().setRoads(grid.roads().fingerprint());
    paths.setTime(stage.estimation.time()).setMoved(stage.moved);
    stage.paths.survivors().forEach(path -> paths.addPoints(path.state()).addCosts(path.cost()));
  }

  @Override
  public Whereabouts tryOut(Report report, Mode mode) {
    if (!report.equals(tried)) {
      tried = report;
      outcome = next(overlap.estimate(report), mode);
      route = null;
    }
    return outcome.paths.survivors().isEmpty()
        ? outcome.estimation
        : onRoad(outcome.paths.best(), outcome.estimation);
  }

  @Override
  public Whereabouts take(Report report, Mode mode) {
    Whereabouts now = tryOut(report, mode);
    if (memory >= 0) {
      if (outcome.paths.survivors().isEmpty() || isAfterGap(report.time())) {
        trace(stage, ended);
      }
      estimations.put(report.time(), outcome.estimation);
      // Estimates fall due only when the next row comes, so the report before is still needed.
      Double oldest = estimations.floorKey(stage.estimation.time() - memory);
      if (oldest != null) {
        estimations.headMap(oldest).clear();
        ended.headMap(oldest).clear();
        outcome.paths.forgetBefore(oldest);
      }
    } else {
      outcome.paths.forgetBefore(report.time());
    }
    stage = outcome;
    return now;
  }

  @Override
  public boolean remember(double seconds) {
    memory = seconds;
    return true;
  }

  @Override
  public Optional<Whereabouts> earlier(double time, Report report, Mode mode) {
    Whereabouts now = tryOut(report, mode);
    if (route == null) {
      route = new TreeMap<>(estimations);
      route.putAll(ended);
      trace(stage, route);
      trace(outcome, route);
      route.put(now.time(), now);
    }
    var before = route.floorEntry(time);
    var after = route.higherEntry(time);
    return before == null || after == null
        ? Optional.empty()
        : Optional.of(before.getValue().towards(after.getValue(), time));
  }

  private void trace(Stage from, Map<Double, Whereabouts> into) {
    for (Trellis.Survivor end : from.paths.path()) {
      Whereabouts estimation = estimations.get(end.time());
      if (estimation != null) {
        into.put(end.time(), onRoad(end, estimation));
      }
    }
  }

  /** The thesis gives no covariance. This one is wider as path and estimation disagree. */
  private Whereabouts onRoad(Trellis.Survivor end, Whereabouts estimation) {
    Spot spot = grid.spot(end.state());
    double apart = estimation.distance(spot.x(), spot.y());
    return estimation.at(end.time(), spot.x(), spot.y()).widened(apart * apart / 4);
  }

  private boolean isAfterGap(double time) {
    return time - stage.estimation.time() > LONGEST_GAP;
  }

  private Stage next(Whereabouts estimation, Mode mode) {
    double time = estimation.time();
    if (grid.roads().nearest(estimation.x(), estimation.y(), START, mode).isEmpty()) {
      return new Stage(Trellis.EMPTY, time, estimation);
    }
    Trellis paths = isAfterGap(time) ? Trellis.EMPTY : stage.paths;
    var reach = new Reach(grid, mode);
    if (paths.survivors().isEmpty() || miss(paths.best().state(), estimation) > JUMP - BEAM) {
      admitAround(estimation, reach);
    }
    // Reports may come faster than a walker goes from one point to the next. The time adds up.
    double seconds = time - stage.moved;
    boolean moves = seconds * Reach.usualSpeed(mode) >= RoadGrid.SPACING;
    reach.search(paths, moves ? seconds : 0);
    var step =
        new Trellis.Step(
            time, reach.size(), reach, state -> miss(reach.point(state), estimation), JUMP);
    return new Stage(
        paths.next(step, reach::point).within(BEAM).cheapest(MOST_PATHS),
        moves || paths.survivors().isEmpty() ? time : stage.moved,
        estimation);
  }

  private void admitAround(Whereabouts estimation, Reach reach) {
    for (int arc : grid.arcsAround(estimation.x(), estimation.y(), START)) {
      for (int index = 0; index < grid.count(arc); index++) {
        reach.admit(RoadGrid.point(arc, index));
        reach.admit(RoadGrid.point(arc ^ 1, index));
      }
    }
  }

  private double miss(int point, Whereabouts estimation) {
    return grid.spot(point).distance(estimation.x(), estimation.y());
  }
}
