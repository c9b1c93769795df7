package org.swarmloc.estimators.papers.locspeck;

import org.ejml.data.DMatrix2x2;
import org.ejml.dense.fixed.CommonOps_DDF2;
import org.swarmloc.protocol.Estimate;

/** A position's mean (m) and covariance (m²): all that one node tells another. */
record Gaussian(double x, double y, double xx, double xy, double yy) {
  static Gaussian of(Estimate estimate) {
    return new Gaussian(
        estimate.getX(),
        estimate.getY(),
        estimate.getCovXx(),
        estimate.getCovXy(),
        estimate.getCovYy());
  }

  static Gaussian round(double x, double y, double variance) {
    return new Gaussian(x, y, variance, 0, variance);
  }

  Gaussian widened(double variance) {
    return new Gaussian(x, y, xx + variance, xy, yy + variance);
  }

  double spread() {
    return xx + yy;
  }

  DMatrix2x2 covariance() {
    return new DMatrix2x2(xx, xy, xy, yy);
  }

  /** The inverse of the covariance, which must be positive definite. */
  DMatrix2x2 information() {
    var inverse = new DMatrix2x2();
    CommonOps_DDF2.invert(covariance(), inverse);
    return inverse;
  }

  /** How many standard deviations away a point is, squared. */
  double squaredDistance(double pointX, double pointY) {
    double dx = pointX - x;
    double dy = pointY - y;
    return (yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / (xx * yy - xy * xy);
  }
}
