package org.swarmloc.protocol.codec;

/**
 * A row of an estimates or truth file. It has x and y, or lat and lon, or both; whatever it lacks
 * is NaN.
 *
 * @param hasFloor false if the row does not give its floor, which is then 0
 */
public record TrackPoint(
    double time,
    String node,
    double x,
    double y,
    int floor,
    double lat,
    double lon,
    double covXx,
    double covXy,
    double covYy,
    double z,
    double covZz,
    double floorProbability,
    boolean hasFloor) {
  /** A point on a floor, with no height. */
  public TrackPoint(
      double time,
      String node,
      double x,
      double y,
      int floor,
      double lat,
      double lon,
      double covXx,
      double covXy,
      double covYy) {
    this(
        time,
        node,
        x,
        y,
        floor,
        lat,
        lon,
        covXx,
        covXy,
        covYy,
        Double.NaN,
        Double.NaN,
        Double.NaN,
        true);
  }

  public boolean hasZ() {
    return !Double.isNaN(z);
  }

  public boolean hasXy() {
    return !Double.isNaN(x);
  }

  public boolean hasLatLon() {
    return !Double.isNaN(lat);
  }
}
