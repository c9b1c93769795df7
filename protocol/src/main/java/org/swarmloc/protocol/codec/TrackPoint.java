package org.swarmloc.protocol.codec;

/**
 * A row of an estimates or truth file. It has x and y, or lat and lon, or both; the rest is NaN.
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
    double covYy) {
  public boolean hasXy() {
    return !Double.isNaN(x);
  }

  public boolean hasLatLon() {
    return !Double.isNaN(lat);
  }
}
