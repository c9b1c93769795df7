package org.swarmloc.chaos.simulation.scenarios;

import java.util.Random;
import org.locationtech.jts.geom.Coordinate;

/** A rectangle of the plan, in metres. */
record Area(double west, double south, double east, double north) {
  /** Metres from the edges within which nobody stops. */
  private static final double MARGIN = 0.8;

  Area shifted(Coordinate by) {
    return new Area(west + by.x, south + by.y, east + by.x, north + by.y);
  }

  /** The part of it that lies within reach of a point. */
  Area near(Coordinate point, double reach) {
    return new Area(
        Math.max(west, point.x - reach),
        Math.max(south, point.y - reach),
        Math.min(east, point.x + reach),
        Math.min(north, point.y + reach));
  }

  double middleX() {
    return (west + east) / 2;
  }

  /** Somewhere to stand in it. */
  Coordinate spot(Random random) {
    return new Coordinate(
        west + MARGIN + random.nextDouble() * (east - west - 2 * MARGIN),
        south + MARGIN + random.nextDouble() * (north - south - 2 * MARGIN));
  }

  /** The corners, counter-clockwise and closed, as x, y, x, y and so on. */
  double[] outline() {
    return new double[] {west, south, east, south, east, north, west, north, west, south};
  }
}
