package org.swarmloc.gateway.alerts;

import java.util.Optional;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.swarmloc.protocol.Estimate;

/** An estimate's Gaussian, as the map that makes it a standard one: its Cholesky factor. */
record PositionGaussian(double x, double y, int floor, double lxx, double lyx, double lyy) {
  /** A centimetre, squared, is added on each axis so that an exact estimate has a factor. */
  private static final double LEAST_VARIANCE = 1e-4;

  /** Standard deviations beyond which the mass is below 1e-5. */
  private static final double REACH = 5;

  /** Simpson's step in standard deviations, which keeps the error near 1e-5. */
  private static final double STEP = 0.4;

  /** Empty for an estimate that is not finite. */
  static Optional<PositionGaussian> of(Estimate it) {
    double lxx = Math.sqrt(Math.max(0, it.getCovXx()) + LEAST_VARIANCE);
    double lyx = it.getCovXy() / lxx;
    double lyy = Math.sqrt(Math.max(0, it.getCovYy() - lyx * lyx) + LEAST_VARIANCE);
    return Double.isFinite(it.getX() + it.getY() + lxx + lyx + lyy)
        ? Optional.of(new PositionGaussian(it.getX(), it.getY(), it.getFloor(), lxx, lyx, lyy))
        : Optional.empty();
  }

  /** The standard deviation along the long axis, in metres. */
  double widest() {
    double xx = lxx * lxx;
    double yy = lyx * lyx + lyy * lyy;
    return Math.sqrt((xx + yy) / 2 + Math.hypot((xx - yy) / 2, lxx * lyx));
  }

  /** The standard deviation along a unit vector, in metres. */
  double along(double east, double north) {
    return Math.hypot(east * lxx + north * lyx, north * lyy);
  }

  /** A box that holds all but a trace of the mass. */
  Envelope reach() {
    double east = REACH * along(1, 0);
    double north = REACH * along(0, 1);
    return new Envelope(x - east, x + east, y - north, y + north);
  }

  /** The mass inside a closed ring; negative if the ring runs clockwise. */
  double massInside(Coordinate[] ring) {
    double sum = 0;
    double u0 = 0;
    double v0 = 0;
    for (int i = 0; i < ring.length; i++) {
      double u = (ring[i].x - x) / lxx;
      double v = (ring[i].y - y - lyx * u) / lyy;
      sum += i == 0 ? 0 : triangle(u0, v0, u, v);
      u0 = u;
      v0 = v;
    }
    return sum / (2 * Math.PI);
  }

  /**
   * 2π times the signed mass of a standard Gaussian between the origin and an edge. In polar form
   * that is ∫ (1 − exp(−r²/2)) dθ, and along an edge at distance h, dθ = h·dt / r² with r² = h² +
   * t². Far from the origin the exponential vanishes, which leaves the angle.
   */
  private static double triangle(double u0, double v0, double u1, double v1) {
    double length = Math.sqrt((u1 - u0) * (u1 - u0) + (v1 - v0) * (v1 - v0));
    double h = (u0 * v1 - u1 * v0) / length;
    if (length == 0 || h == 0) {
      return 0;
    }
    double start = (u0 * (u1 - u0) + v0 * (v1 - v0)) / length;
    double end = start + length;
    double from = Math.max(start, -REACH);
    double to = Math.min(end, REACH);
    if (Math.abs(h) > REACH || from >= to) {
      return angle(h, start, end);
    }
    int steps = 2 * (int) Math.ceil((to - from) / (2 * STEP));
    double step = (to - from) / steps;
    double sum = 0;
    for (int i = 0; i <= steps; i++) {
      double t = from + i * step;
      double squared = Math.max(h * h + t * t, Double.MIN_NORMAL);
      int weight = i == 0 || i == steps ? 1 : 2 + 2 * (i % 2);
      sum -= weight * Math.expm1(-squared / 2) / squared;
    }
    return angle(h, start, from) + h * sum * step / 3 + angle(h, to, end);
  }

  private static double angle(double h, double from, double to) {
    return Math.atan2(h * (to - from), h * h + from * to);
  }
}
