package org.swarmloc.estimators.papers.viterbi;

import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.trellis.Trellis;
import org.swarmloc.protocol.Estimate;

/** A covariance, in m². */
record Spread(double xx, double xy, double yy) {
  /** Of the survivors about the cheapest, each as likely as its cost says. */
  static Spread of(Trellis trellis, WalkableGrid grid) {
    Place centre = grid.place(trellis.best().state());
    double total = 0;
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (Trellis.Survivor survivor : trellis.survivors()) {
      double weight = Math.exp(-survivor.cost());
      double dx = grid.place(survivor.state()).x() - centre.x();
      double dy = grid.place(survivor.state()).y() - centre.y();
      total += weight;
      xx += weight * dx * dx;
      xy += weight * dx * dy;
      yy += weight * dy * dy;
    }
    double withinCell = grid.spacing() * grid.spacing() / 12;
    return new Spread(xx / total, xy / total, yy / total).plus(withinCell);
  }

  Spread plus(double variance) {
    return new Spread(xx + variance, xy, yy + variance);
  }

  Estimate about(Place place, String node, double time) {
    return Estimate.newBuilder()
        .setTime(time)
        .setNode(node)
        .setFloor(place.floor())
        .setX(place.x())
        .setY(place.y())
        .setCovXx(xx)
        .setCovXy(xy)
        .setCovYy(yy)
        .build();
  }
}
