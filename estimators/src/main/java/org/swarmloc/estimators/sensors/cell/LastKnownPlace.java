package org.swarmloc.estimators.sensors.cell;

import org.swarmloc.estimators.maps.cells.Whereabouts;

/**
 * Where a better sensor than the cells last placed a node.
 *
 * @param earlier a place from which the velocity is next to be measured
 * @param east with north, the velocity in m/s
 */
record LastKnownPlace(Whereabouts place, Whereabouts earlier, double east, double north) {
  /** In m/s: no one searches a building, or carries a load, any faster. */
  private static final double BRISK = 3;

  /** In seconds: over a shorter time, errors would pass for speed. */
  private static final double BASELINE = 3;

  static LastKnownPlace first(Whereabouts place) {
    return new LastKnownPlace(place, place, 0, 0);
  }

  LastKnownPlace then(Whereabouts next) {
    double seconds = next.time() - earlier.time();
    if (seconds < BASELINE) {
      return new LastKnownPlace(next, earlier, east, north);
    }
    double noise = Math.sqrt(next.variance() + earlier.variance());
    return earlier.distance(next.x(), next.y()) < 2 * noise
        ? first(next)
        : new LastKnownPlace(
            next, next, (next.x() - earlier.x()) / seconds, (next.y() - earlier.y()) / seconds);
  }

  double time() {
    return place.time();
  }

  double speed() {
    return Math.hypot(east, north);
  }

  boolean isFast() {
    return speed() > BRISK;
  }
}
