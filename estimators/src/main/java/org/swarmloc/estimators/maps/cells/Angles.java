package org.swarmloc.estimators.maps.cells;

/** The JDK's arc tangent is a native call, which costs more than all else that a particle does. */
final class Angles {
  private Angles() {}

  /** As {@link Math#atan2}, within 0.00002 rad (Abramowitz and Stegun, 4.4.47). */
  static double atan2(double y, double x) {
    double longer = Math.max(Math.abs(x), Math.abs(y));
    if (longer == 0) {
      return 0;
    }
    double t = Math.min(Math.abs(x), Math.abs(y)) / longer;
    double s = t * t;
    double angle =
        t * (0.9998660 + s * (-0.3302995 + s * (0.1801410 + s * (-0.0851330 + s * 0.0208351))));
    angle = Math.abs(y) > Math.abs(x) ? Math.PI / 2 - angle : angle;
    return Math.copySign(x < 0 ? Math.PI - angle : angle, y);
  }
}
