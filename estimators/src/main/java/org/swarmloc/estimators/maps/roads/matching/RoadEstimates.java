package org.swarmloc.estimators.maps.roads.matching;

import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.maps.roads.Spot;
import org.swarmloc.estimators.trellis.Trellis;
import org.swarmloc.protocol.Estimate;

/** Turns a filter's estimate into one on the roads, with a covariance that owns up to the doubt. */
final class RoadEstimates {
  /** Between fixes: speeds stray by this share of their mean, and keep doing so for this long. */
  private static final double SPEED_STRAY = 0.5;

  private static final double SPEED_SECONDS = 8;

  /** The deviation across a route between fixes, as a share of that along it: it may be wrong. */
  private static final double ROUTE_DOUBT = 0.3;

  private double xx;
  private double xy;
  private double yy;

  private RoadEstimates() {}

  /** An estimate, no better than the lasting error of the last fix. */
  static Estimate widened(Estimate free, Fix last) {
    double lasting = Course.lasting(last);
    return free.toBuilder()
        .setCovXx(free.getCovXx() + lasting)
        .setCovYy(free.getCovYy() + lasting)
        .build();
  }

  /** At the likeliest place of a layer, with the second moment of all its places about that. */
  static Estimate live(Estimate free, Layer layer) {
    Spot best = layer.spots.get(layer.trellis.best().state());
    var belief = new RoadEstimates();
    double total = layer.trellis.survivors().stream().mapToDouble(it -> Math.exp(-it.cost())).sum();
    for (Trellis.Survivor survivor : layer.trellis.survivors()) {
      double weight = Math.exp(-survivor.cost()) / total;
      if (layer.isOnRoad(survivor.state())) {
        Spot spot = layer.spots.get(survivor.state());
        double along = variance(free, spot.east(), spot.north());
        double across = variance(free, -spot.north(), spot.east());
        belief.onRoad(weight, layer.roads, spot, along, across, layer.fix);
        belief.add(weight, spot.x() - best.x(), spot.y() - best.y());
      } else {
        belief.add(weight, layer.fix.sigma(), 0);
        belief.add(weight, 0, layer.fix.sigma());
        belief.add(weight, free.getX() - best.x(), free.getY() - best.y());
      }
    }
    return belief.at(best, free);
  }

  /** At the place that a match has for the estimate's time. */
  static Estimate afterwards(Estimate free, RoadNetwork roads, Match match, Spot spot) {
    int first = match.before(free.getTime());
    Fix from = match.fixes().get(first);
    double variance = from.sigma() * from.sigma();
    double since = free.getTime() - from.time();
    var belief = new RoadEstimates();
    if (since > 0) {
      int second = match.after(first);
      double gap = match.fixes().get(second).time() - from.time();
      double way =
          match.placement(second).orElseThrow().station()
              - match.placement(first).orElseThrow().station();
      // A Brownian bridge: the distance covered is known at both ends.
      double bridge = since * (gap - since) / gap * Math.min(gap / 4, SPEED_SECONDS);
      double stray = SPEED_STRAY * way / gap * Math.sqrt(bridge);
      belief.add(1, stray * spot.east(), stray * spot.north());
      belief.add(ROUTE_DOUBT * ROUTE_DOUBT, -stray * spot.north(), stray * spot.east());
    }
    Spot then = match.placement(first).orElseThrow().spot();
    var beside =
        new Fix(
            free.getTime(),
            spot.x() + from.x() - then.x(),
            spot.y() + from.y() - then.y(),
            from.sigma());
    belief.onRoad(1, roads, spot, variance, variance, beside);
    return belief.at(spot, free);
  }

  /** Across the road, its width and the fix are fused; what pulls off the line counts as error. */
  private void onRoad(
      double weight, RoadNetwork roads, Spot spot, double along, double across, Fix fix) {
    double width = Math.pow(roads.road(spot.arc()).spread(), 2);
    double gain = width / (width + across);
    add(weight * along, spot.east(), spot.north());
    add(weight * gain * across, -spot.north(), spot.east());
    add(weight * gain, fix.x() - spot.x(), fix.y() - spot.y());
  }

  private void add(double weight, double x, double y) {
    xx += weight * x * x;
    xy += weight * x * y;
    yy += weight * y * y;
  }

  private Estimate at(Spot spot, Estimate free) {
    return free.toBuilder()
        .setX(spot.x())
        .setY(spot.y())
        .setCovXx(xx)
        .setCovXy(xy)
        .setCovYy(yy)
        .build();
  }

  private static double variance(Estimate at, double x, double y) {
    return at.getCovXx() * x * x + 2 * at.getCovXy() * x * y + at.getCovYy() * y * y;
  }
}
