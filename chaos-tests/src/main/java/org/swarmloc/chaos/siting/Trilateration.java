package org.swarmloc.chaos.siting;

import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Coordinate;

/** What one range to each of two or more anchors says of a node that is at the given place. */
record Trilateration(Coordinate place, List<Sighting> anchors) {
  /** A second solution is taken seriously if its ranges are within three standard deviations. */
  private static final double RIVAL_CHI_SQUARED = 9;

  /** Metres. A second solution that is nearer than this is an ordinary error. */
  private static final double RIVAL_DISTANCE = 1;

  /** Gauss-Newton steps from the mirror image, which is the second solution or close to it. */
  private static final int REFINEMENTS = 4;

  /** The normal equations about a trial point, for ranges without error. */
  private record Normal(double xx, double xy, double yy, double gx, double gy, double chiSquared) {
    double determinant() {
      return xx * yy - xy * xy;
    }
  }

  /**
   * The Cramér-Rao bound on the root mean square error, in metres; infinite on a line of anchors.
   */
  double error() {
    Normal at = about(place);
    return at.determinant() > 0
        ? Math.sqrt((at.xx() + at.yy()) / at.determinant())
        : Double.POSITIVE_INFINITY;
  }

  /** Another place that fits the same ranges, across the line nearest to the anchors. */
  Optional<Coordinate> rival() {
    Coordinate trial = mirrorImage();
    for (int step = 0; step < REFINEMENTS; step++) {
      Normal at = about(trial);
      if (at.chiSquared() < RIVAL_CHI_SQUARED) {
        return Optional.of(trial).filter(found -> found.distance(place) > RIVAL_DISTANCE);
      }
      trial =
          new Coordinate(
              trial.x + (at.yy() * at.gx() - at.xy() * at.gy()) / at.determinant(),
              trial.y + (at.xx() * at.gy() - at.xy() * at.gx()) / at.determinant());
    }
    return Optional.empty();
  }

  private Normal about(Coordinate trial) {
    double xx = 0;
    double xy = 0;
    double yy = 0;
    double gx = 0;
    double gy = 0;
    double chiSquared = 0;
    for (Sighting anchor : anchors) {
      double distance = anchor.distanceFrom(trial.x, trial.y);
      if (distance > 0) {
        double east = (trial.x - anchor.x()) / distance / anchor.sigma();
        double north = (trial.y - anchor.y()) / distance / anchor.sigma();
        double residual = (anchor.distanceFrom(place.x, place.y) - distance) / anchor.sigma();
        xx += east * east;
        xy += east * north;
        yy += north * north;
        gx += east * residual;
        gy += north * residual;
        chiSquared += residual * residual;
      }
    }
    return new Normal(xx, xy, yy, gx, gy, chiSquared);
  }

  /** In the anchors' principal axis, each weighted by its precision. */
  private Coordinate mirrorImage() {
    double total = 0;
    double x = 0;
    double y = 0;
    for (Sighting anchor : anchors) {
      total += weight(anchor);
      x += weight(anchor) * anchor.x();
      y += weight(anchor) * anchor.y();
    }
    x /= total;
    y /= total;
    double along = 0;
    double across = 0;
    for (Sighting anchor : anchors) {
      double east = anchor.x() - x;
      double north = anchor.y() - y;
      along += weight(anchor) * (east * east - north * north);
      across += weight(anchor) * 2 * east * north;
    }
    double twiceAngle = Math.atan2(across, along);
    double cos = Math.cos(twiceAngle);
    double sin = Math.sin(twiceAngle);
    return new Coordinate(
        x + cos * (place.x - x) + sin * (place.y - y),
        y + sin * (place.x - x) - cos * (place.y - y));
  }

  private static double weight(Sighting anchor) {
    return 1 / (anchor.sigma() * anchor.sigma());
  }
}
