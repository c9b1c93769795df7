package org.swarmloc.protocol.codec;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.Ids;

/**
 * The values that each column may take: wide enough for any real sensor, and safe to compute with.
 */
final class Limits {
  private record Limit(double min, double max) {}

  /** In radians: a right angle may be written 1.6. */
  private static final double ANGLE_ROUNDING = 0.03;

  private static final Map<String, Limit> BY_COLUMN = new HashMap<>();

  static {
    allow(-1e11, 1e11, "time"); // s: the year 5138, so milliseconds since 1970 are caught
    allow(0, 1e5, "range"); // m: the reach of a site
    allow(1e-6, 1e6, "sigma"); // m: zero would claim certainty
    allow(-200, 50, "rss", "first_path"); // dBm: below thermal noise, above a mast's output
    allow(-1e5, 1e5, "distance", "z"); // m
    allow(-1e4, 1e4, "turn", "heading"); // rad: need not be wrapped
    allow(0, 10, "length"); // m: one step
    allow(-4000, 4000, "ax", "ay", "az"); // m/s^2: a 400 g shock sensor
    allow(-400, 400, "gx", "gy", "gz"); // rad/s: a 20,000 deg/s gyroscope
    allow(-1e4, 1e4, "mx", "my", "mz"); // microtesla: twice a phone's full scale
    allow(-1.01, 1.01, "qx", "qy", "qz", "qw"); // a unit quaternion, rounded
    allow(0, 1e7, "age"); // s: a phone may keep a scan for days
    allow(-1e7, 1e7, "x", "y"); // m: UTM fits
    allow(-90, 90, "lat");
    allow(-180, 180, "lon");
    allow(-1000, 1000, "floor");
    allow(0, 1000, "speed"); // m/s
    allow(-360, 360, "azimuth"); // degrees
    allow(1, 360, "beamwidth"); // degrees
    allow(0, 1000, "height"); // m: of a mast
    allow(-50, 100, "power"); // dBm: with the antenna's gain
    allow(0, 1e5, "ta"); // steps: LTE's finest count ends at 20,512
    allow(0, (double) (1L << TwoWayRanging.CLOCK_BITS) - 1, "t1", "t2", "t3", "t4", "t5", "t6");
    allow(24, TwoWayRanging.CLOCK_BITS, "bits"); // fewer would wrap within any reply
    allow(0, 65_535, "antenna_delay", "peer_antenna_delay"); // ticks: the radio's own register
    allow(-200, 200, "clock_offset"); // ppm: five times what the standard allows
    allow(-1e5, 1e5, "difference"); // m
    allow(-1e15, 1e15, "value"); // whole numbers are still exact
    allow(0, 1e15, "cov_zz"); // m^2
    allow(0, 1, "floor_probability");
    allow(100, 2000, "hpa"); // from airliners' height to below the deepest mine; catches pascals
  }

  private Limits() {}

  private static void allow(double min, double max, String... columns) {
    for (String column : columns) {
      BY_COLUMN.put(column, new Limit(min, max));
    }
  }

  static double number(String column, double value) {
    return number(column, column, value);
  }

  /** A value of {@code column}, held to the limits of the column {@code like}. */
  static double number(String like, String column, double value) {
    Limit limit = Objects.requireNonNull(BY_COLUMN.get(like), like);
    if (value >= limit.min() && value <= limit.max()) {
      return value;
    }
    if (!Double.isFinite(value)) {
      throw new BadRowException(
          BadRowException.Reason.NOT_A_NUMBER, column + " is not a number: " + value);
    }
    String found = column + " is " + Decimals.exact(value);
    if (column.equals("range") && value < 0) {
      throw new BadRowException(
          BadRowException.Reason.NEGATIVE_RANGE, found + "; it cannot be negative");
    }
    if (column.equals("time")) {
      throw new BadRowException(
          BadRowException.Reason.BAD_TIME,
          found
              + ", too large for seconds; is it "
              + (value < 1e14 ? "milliseconds?" : "microseconds or nanoseconds?"));
    }
    throw new BadRowException(
        BadRowException.Reason.OUT_OF_RANGE,
        found
            + "; it must be from "
            + Decimals.exact(limit.min())
            + " to "
            + Decimals.exact(limit.max())
            + likelySlip(column, value));
  }

  /** An angle in radians, of which {@code largest} is the greatest size, give or take rounding. */
  static void angle(String column, double value, double largest) {
    if (Math.abs(number("value", column, value)) > largest + ANGLE_ROUNDING) {
      throw new BadRowException(
          BadRowException.Reason.DEGREES,
          column + " is " + Decimals.exact(value) + "; angles are radians; is it in degrees?");
    }
  }

  private static String likelySlip(String column, double value) {
    return switch (column) {
      case "range", "length" -> value > 0 ? "; is it in millimetres, not metres?" : "";
      case "lat" -> Math.abs(value) <= 180 ? "; are latitude and longitude swapped?" : "";
      case "hpa" -> value > 10_000 ? "; is it in pascals?" : "";
      default -> "";
    };
  }

  static String id(String column, String id) {
    if (id.isEmpty()) {
      throw BadRowException.missing(column);
    }
    Optional<String> fault = Ids.fault(id);
    if (fault.isPresent()) {
      throw new BadRowException(
          BadRowException.Reason.BAD_ID, column + " " + Ids.quote(id) + " " + fault.get());
    }
    return id;
  }
}
