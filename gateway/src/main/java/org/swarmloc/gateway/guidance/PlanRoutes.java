package org.swarmloc.gateway.guidance;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Envelope;
import org.swarmloc.estimators.maps.plan.Storey;
import org.swarmloc.estimators.maps.plan.Walkways;
import org.swarmloc.estimators.site.Site;

/** Routes through a plan's doors and stairs: searched on a grid, and then pulled straight. */
final class PlanRoutes {
  /** The grids to try, in metres. The first is quick, and the second finds a narrow door. */
  private static final double[] SPACINGS = {1, 0.25};

  /** Keeps the grid off walls, which are mostly drawn at round numbers. */
  private static final double OFFSET = 0.37;

  /** Metres around all that is drawn, in which a route may go round the outside. */
  private static final double MARGIN = 3;

  /** Metres by which an estimate may lie inside an obstacle, as a pallet in a rack does. */
  private static final double REACH = 3;

  /** A coarse route this much longer than the straight line may have missed a door. */
  private static final double DETOUR = 1.2;

  private final Walkways plan;
  private final Envelope bounds = new Envelope();
  private final double spacing;

  private PlanRoutes(Walkways plan, Waypoint from, Waypoint to, double spacing) {
    this.plan = plan;
    this.spacing = spacing;
    plan.floors().forEach(floor -> bounds.expandToInclude(plan.on(floor).bounds()));
    bounds.expandToInclude(from.x(), from.y());
    bounds.expandToInclude(to.x(), to.y());
    bounds.expandBy(MARGIN);
  }

  /** Empty if the site has no plan, or the plan has no way. */
  static List<Waypoint> find(Site site, Waypoint from, Waypoint to) {
    Walkways plan = Walkways.of(site);
    if (!plan.constrains() && !plan.on(from.floor()).hasStairs()) {
      return List.of();
    }
    List<Waypoint> best = List.of();
    for (double spacing : SPACINGS) {
      List<Waypoint> route = new PlanRoutes(plan, from, to, spacing).search(from, to);
      if (best.isEmpty() || (!route.isEmpty() && length(route) < length(best))) {
        best = route;
      }
      if (!best.isEmpty() && length(best) <= DETOUR * from.walkTo(to)) {
        break;
      }
    }
    return best;
  }

  static double length(List<Waypoint> route) {
    double sum = 0;
    for (int i = 1; i < route.size(); i++) {
      sum += route.get(i - 1).walkTo(route.get(i));
    }
    return sum;
  }

  private List<Waypoint> search(Waypoint from, Waypoint to) {
    Optional<Waypoint> start = nearestOnGrid(from);
    Optional<Waypoint> goal = nearestOnGrid(to);
    if (start.isEmpty() || goal.isEmpty()) {
      return List.of();
    }
    List<Waypoint> route =
        new ArrayList<>(
            ShortestPath.find(
                (here, out) -> around(here).forEach(next -> out.accept(next, here.walkTo(next))),
                start.get(),
                goal.get()));
    if (route.isEmpty()) {
      return route;
    }
    route.add(0, from);
    route.add(to);
    return straightened(route);
  }

  private Optional<Waypoint> nearestOnGrid(Waypoint place) {
    Storey storey = plan.on(place.floor());
    int cells = (int) Math.ceil(REACH / spacing);
    return square(place, cells).stream()
        .sorted(Comparator.comparingDouble(place::walkTo))
        .filter(it -> storey.walkable(it.x(), it.y()))
        .filter(it -> !storey.bars(place.x(), place.y(), it.x(), it.y()))
        .findFirst();
  }

  private List<Waypoint> square(Waypoint centre, int cells) {
    long column = Math.round(centre.x() / spacing - OFFSET);
    long row = Math.round(centre.y() / spacing - OFFSET);
    List<Waypoint> points = new ArrayList<>();
    for (long i = column - cells; i <= column + cells; i++) {
      for (long j = row - cells; j <= row + cells; j++) {
        points.add(new Waypoint((i + OFFSET) * spacing, (j + OFFSET) * spacing, centre.floor()));
      }
    }
    return points;
  }

  private List<Waypoint> around(Waypoint here) {
    List<Waypoint> next = square(here, 1);
    next.removeIf(it -> it.equals(here) || !bounds.contains(it.x(), it.y()) || !sees(here, it));
    Storey storey = plan.on(here.floor());
    for (int floor : plan.floors()) {
      if (storey.leadsTo(floor, here.x(), here.y())) {
        next.add(new Waypoint(here.x(), here.y(), floor));
      }
    }
    return next;
  }

  private boolean sees(Waypoint a, Waypoint b) {
    return a.floor() == b.floor() && plan.on(a.floor()).allows(a.x(), a.y(), b.x(), b.y());
  }

  /** Leaves out each corner that the walker can see past. */
  private List<Waypoint> straightened(List<Waypoint> route) {
    List<Waypoint> corners = new ArrayList<>(route.subList(0, 1));
    for (int i = 1; i < route.size() - 1; i++) {
      if (!sees(corners.get(corners.size() - 1), route.get(i + 1))) {
        corners.add(route.get(i));
      }
    }
    corners.add(route.get(route.size() - 1));
    return corners;
  }
}
