package org.swarmloc.estimators.collaborative;

/** A covariance in the plane. */
record Ellipse(double xx, double xy, double yy) {
  static Ellipse circle(double variance) {
    return new Ellipse(variance, 0, variance);
  }

  /** The covariance of a unit noise times the given vector. */
  static Ellipse line(double x, double y) {
    return new Ellipse(x * x, x * y, y * y);
  }

  Ellipse plus(Ellipse other) {
    return new Ellipse(xx + other.xx, xy + other.xy, yy + other.yy);
  }

  Ellipse times(double factor) {
    return new Ellipse(xx * factor, xy * factor, yy * factor);
  }

  /** Turned by a right angle. */
  Ellipse across() {
    return new Ellipse(yy, -xy, xx);
  }

  double trace() {
    return xx + yy;
  }

  /** The variance along the major axis. */
  double widest() {
    return trace() / 2 + Math.hypot((xx - yy) / 2, xy);
  }

  /** The squared Mahalanobis length of a displacement. */
  double distance(double dx, double dy) {
    return (yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / (xx * yy - xy * xy);
  }

  void addTo(Symmetric matrix, int first) {
    matrix.add(first, first, xx);
    matrix.add(first, first + 1, xy);
    matrix.add(first + 1, first + 1, yy);
  }
}
