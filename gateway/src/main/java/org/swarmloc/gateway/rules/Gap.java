package org.swarmloc.gateway.rules;

import org.swarmloc.protocol.Estimate;

/**
 * The way from one node to another on the level, in metres.
 *
 * @param along the standard deviation along that line
 * @param across the same across it
 */
record Gap(double metres, double along, double across) {
  /** A centimetre, squared, so that exact estimates divide by no zero. */
  private static final double LEAST_VARIANCE = 1e-4;

  static Gap between(Estimate a, Estimate b) {
    double east = b.getX() - a.getX();
    double north = b.getY() - a.getY();
    double squared = east * east + north * north;
    double xx = a.getCovXx() + b.getCovXx() + LEAST_VARIANCE;
    double xy = a.getCovXy() + b.getCovXy();
    double yy = a.getCovYy() + b.getCovYy() + LEAST_VARIANCE;
    double along =
        squared == 0
            ? xx
            : (east * east * xx + 2 * east * north * xy + north * north * yy) / squared;
    return new Gap(Math.sqrt(squared), Math.sqrt(along), Math.sqrt(xx + yy - along));
  }

  /** The probability that the two are within a radius, with a square standing in for the circle. */
  double chanceWithin(double radius) {
    return StandardNormal.massBetween(-radius, radius, metres, along)
        * StandardNormal.massBetween(-radius, radius, 0, across);
  }
}
