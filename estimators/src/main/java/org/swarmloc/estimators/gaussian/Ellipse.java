package org.swarmloc.estimators.gaussian;

/** A covariance in the plane. */
public record Ellipse(double xx, double xy, double yy) {
  public static Ellipse circle(double variance) {
    return new Ellipse(variance, 0, variance);
  }

  /** The covariance of a unit noise times the given vector. */
  public static Ellipse line(double x, double y) {
    return new Ellipse(x * x, x * y, y * y);
  }

  public Ellipse plus(Ellipse other) {
    return new Ellipse(xx + other.xx, xy + other.xy, yy + other.yy);
  }

  public Ellipse times(double factor) {
    return new Ellipse(xx * factor, xy * factor, yy * factor);
  }

  /** Turned by a right angle. */
  public Ellipse across() {
    return new Ellipse(yy, -xy, xx);
  }

  public double trace() {
    return xx + yy;
  }

  /** The variance along the major axis. */
  public double widest() {
    return trace() / 2 + Math.hypot((xx - yy) / 2, xy);
  }

  /** The squared Mahalanobis length of a displacement. */
  public double distance(double dx, double dy) {
    return (yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / (xx * yy - xy * xy);
  }
}
