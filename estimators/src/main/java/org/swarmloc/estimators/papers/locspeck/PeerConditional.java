package org.swarmloc.estimators.papers.locspeck;

import org.ejml.data.DMatrix2x2;
import org.ejml.dense.fixed.CommonOps_DDF2;

/**
 * Where the peer is, given where this node is: equations 13 and 14.
 *
 * <p>The paper prints cov(x, x_c) in both. Conditioning needs its transpose, cov(x_c, x), and that
 * is used here.
 *
 * @param gain cov(x_c, x) · cov(x, x)⁻¹
 * @param peer the peer's own mean, with the conditional covariance of equation 14
 */
record PeerConditional(Gaussian local, DMatrix2x2 gain, Gaussian peer) {
  /** The cross-covariance is cov(x, x_c), as equation 12 defines it. */
  static PeerConditional of(Gaussian local, Gaussian peer, DMatrix2x2 cross) {
    var gain = new DMatrix2x2();
    CommonOps_DDF2.multTransA(cross, local.information(), gain);
    var explained = new DMatrix2x2();
    CommonOps_DDF2.mult(gain, cross, explained);
    return new PeerConditional(
        local,
        gain,
        new Gaussian(
            peer.x(),
            peer.y(),
            peer.xx() - explained.a11,
            peer.xy() - explained.a12,
            peer.yy() - explained.a22));
  }

  /** For a point whose error owes nothing to this node's, such as an anchor. */
  static PeerConditional independent(Gaussian peer) {
    return new PeerConditional(peer, new DMatrix2x2(), peer);
  }

  double meanX(double x, double y) {
    return peer.x() + gain.a11 * (x - local.x()) + gain.a12 * (y - local.y());
  }

  double meanY(double x, double y) {
    return peer.y() + gain.a21 * (x - local.x()) + gain.a22 * (y - local.y());
  }
}
