package org.swarmloc.protocol.codec;

import java.util.Comparator;
import java.util.List;

/** A named series of positions on the globe, in order. Either all have times, or none has. */
public record Trace(String name, List<Point> points) {
  /** The time is in seconds, and sigma in metres; each is NaN if it is not given. */
  public record Point(double time, double lat, double lon, double sigma) {
    /** Throws {@link BadRowException} for a value that is out of range. */
    static Point checked(double time, double lat, double lon, double sigma) {
      return new Point(
          Double.isNaN(time) ? time : Limits.number("time", time),
          Limits.number("lat", lat),
          Limits.number("lon", lon),
          Double.isNaN(sigma) ? sigma : Limits.number("sigma", sigma));
    }
  }

  /** Sorted by time if every point has one; else as given, and without times. */
  static Trace of(String name, List<Point> points) {
    return new Trace(
        name,
        points.stream().anyMatch(point -> Double.isNaN(point.time))
            ? points.stream().map(it -> new Point(Double.NaN, it.lat, it.lon, it.sigma)).toList()
            : points.stream().sorted(Comparator.comparingDouble(Point::time)).toList());
  }
}
