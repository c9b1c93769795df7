package org.swarmloc.estimators.fusion.cloud;

/** A position with its covariance, in metres and square metres. */
public record Blob(int floor, double x, double y, double xx, double xy, double yy) {
  public double trace() {
    return xx + yy;
  }

  /** The squared Mahalanobis distance of a point. */
  public double distance(double px, double py) {
    double dx = px - x;
    double dy = py - y;
    return (yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / (xx * yy - xy * xy);
  }

  /** Displaced, and wider by a variance on each axis. */
  public Blob moved(double dx, double dy, double variance) {
    return new Blob(floor, x + dx, y + dy, xx + variance, xy, yy + variance);
  }

  /** With its covariance multiplied. */
  Blob times(double factor) {
    return new Blob(floor, x, y, xx * factor, xy * factor, yy * factor);
  }

  /** The given share of the way to another. */
  Blob towards(Blob to, double share) {
    return new Blob(
        share < 0.5 ? floor : to.floor,
        x + share * (to.x - x),
        y + share * (to.y - y),
        xx + share * (to.xx - xx),
        xy + share * (to.xy - xy),
        yy + share * (to.yy - yy));
  }
}
