package org.swarmloc.estimators.maps.roads.matching;

/**
 * A position to be matched, in the roads' metres.
 *
 * @param time in seconds; NaN if the trace has none
 * @param sigma the deviation of its error on each axis
 */
public record Fix(double time, double x, double y, double sigma) {
  /** In metres: a phone's GNSS under an open sky. */
  public static final double USUAL_SIGMA = 5;

  /** In metres: how far a traveller is from the map's line, by the road's width and map's error. */
  private static final double MAP_SIGMA = 4;

  /** The deviation of its distance from the right road. */
  double spread() {
    return Math.sqrt(sigma * sigma + MAP_SIGMA * MAP_SIGMA);
  }

  double distance(Fix other) {
    return Math.sqrt((x - other.x) * (x - other.x) + (y - other.y) * (y - other.y));
  }
}
