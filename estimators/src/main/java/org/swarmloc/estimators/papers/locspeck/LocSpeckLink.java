package org.swarmloc.estimators.papers.locspeck;

import org.ejml.data.DMatrix2x2;
import org.ejml.dense.fixed.CommonOps_DDF2;

/**
 * What is kept of a peer from one exchange to the next.
 *
 * @param cross cov(x, x_c) of equation 12, in m²
 * @param peerSpread the trace of the peer's covariance after that exchange, in m²
 */
record LocSpeckLink(DMatrix2x2 cross, double peerSpread) {
  /** Short of 1, so that equation 14 stays positive definite despite sampling error. */
  private static final double MAX_CORRELATION = 0.99;

  /** After an update of this node by something else, as in a Schmidt-Kalman filter. */
  LocSpeckLink shrunk(DMatrix2x2 shrinkage) {
    return new LocSpeckLink(product(shrinkage, cross), peerSpread);
  }

  /** The cross-covariance, cut down to what the two covariances of today allow. */
  DMatrix2x2 crossFor(Gaussian local, Gaussian peer) {
    // Whatever has made the peer surer since has removed as much of the shared error.
    double scale = peer.spread() < peerSpread ? peer.spread() / peerSpread : 1;
    double correlation = canonicalCorrelation(local, peer);
    if (Double.isNaN(correlation)) {
      return new DMatrix2x2();
    }
    var fitted = new DMatrix2x2();
    CommonOps_DDF2.scale(Math.min(scale, MAX_CORRELATION / correlation), cross, fitted);
    return fitted;
  }

  /** The root of the largest eigenvalue of P_c⁻¹ · Cᵀ · P⁻¹ · C. */
  private double canonicalCorrelation(Gaussian local, Gaussian peer) {
    var explained = new DMatrix2x2();
    CommonOps_DDF2.multTransA(cross, product(local.information(), cross), explained);
    DMatrix2x2 share = product(peer.information(), explained);
    double half = CommonOps_DDF2.trace(share) / 2;
    return Math.sqrt(half + Math.sqrt(Math.max(0, half * half - CommonOps_DDF2.det(share))));
  }

  static DMatrix2x2 product(DMatrix2x2 left, DMatrix2x2 right) {
    var product = new DMatrix2x2();
    CommonOps_DDF2.mult(left, right, product);
    return product;
  }
}
