package org.swarmloc.estimators.papers.locspeck;

import org.ejml.data.DMatrix2x2;
import org.swarmloc.protocol.Measurement;

/**
 * One range as each particle sees it: lines 2 to 5 and 11 of Algorithm 1. The other end is
 * integrated out by a Kalman step, linearised about its conditional mean.
 */
final class LocSpeckRangeUpdate {
  /**
   * Metres. Antenna delays that nobody has calibrated, and multipath, each add a few decimetres.
   */
  private static final double DEFAULT_SIGMA = 0.3;

  /** A longer path is weaker and more often bent; this filter learns no scale to take that out. */
  private static final double SIGMA_PER_METRE = 0.03;

  /** Metres. Keeps the likelihood finite for a row that claims no error at all. */
  private static final double MIN_SIGMA = 1e-3;

  private final PeerConditional other;
  private final double range;
  private final double rise;
  private final double noise;

  // What evaluate() found for the latest particle, kept here so that nothing is allocated.
  private double innovation;
  private double variance;
  private double gainX;
  private double gainY;

  /** The rise is the difference in height between the two antennas, in metres. */
  LocSpeckRangeUpdate(Measurement.Range row, double rise, PeerConditional other) {
    this.other = other;
    this.range = row.getRange();
    this.rise = rise;
    double sigma = sigma(row);
    this.noise = sigma * sigma;
  }

  /** The σ_R of equation 7. */
  static double sigma(Measurement.Range row) {
    return row.hasSigma()
        ? Math.max(row.getSigma(), MIN_SIGMA)
        : Math.hypot(DEFAULT_SIGMA, SIGMA_PER_METRE * row.getRange());
  }

  /** The marginal likelihood of line 4, up to a constant. */
  double logLikelihood(double x, double y) {
    evaluate(x, y);
    return -0.5 * (innovation * innovation / variance + Math.log(variance));
  }

  /** By how many metres the range misses the nearest particle; 0 if one is within the gate. */
  double miss(LocSpeckParticles cloud, double gateSigmas) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < cloud.size(); i++) {
      evaluate(cloud.x[i], cloud.y[i]);
      if (innovation * innovation <= gateSigmas * gateSigmas * variance) {
        return 0;
      }
      least = Math.min(least, Math.abs(innovation));
    }
    return least;
  }

  /** Equation 12, over the peer's updated mean for each of the updated particles (line 5). */
  LocSpeckLink link(LocSpeckParticles cloud) {
    Gaussian local = cloud.moments();
    Gaussian peer = other.peer();
    var cross = new DMatrix2x2();
    double meanX = 0;
    double meanY = 0;
    double spread = peer.spread();
    for (int i = 0; i < cloud.size(); i++) {
      double x = cloud.x[i];
      double y = cloud.y[i];
      double weight = cloud.weight(i);
      evaluate(x, y);
      double peerX = other.meanX(x, y) + gainX * innovation - peer.x();
      double peerY = other.meanY(x, y) + gainY * innovation - peer.y();
      cross.a11 += weight * (x - local.x()) * peerX;
      cross.a12 += weight * (x - local.x()) * peerY;
      cross.a21 += weight * (y - local.y()) * peerX;
      cross.a22 += weight * (y - local.y()) * peerY;
      meanX += weight * peerX;
      meanY += weight * peerY;
      double learnt = variance * (gainX * gainX + gainY * gainY);
      spread += weight * (peerX * peerX + peerY * peerY - learnt);
    }
    return new LocSpeckLink(cross, spread - meanX * meanX - meanY * meanY);
  }

  private void evaluate(double x, double y) {
    Gaussian peer = other.peer();
    double dx = other.meanX(x, y) - x;
    double dy = other.meanY(x, y) - y;
    double level = dx * dx + dy * dy;
    double towardsX = peer.xx() * dx + peer.xy() * dy;
    double towardsY = peer.xy() * dx + peer.yy() * dy;
    double along = level > 0 ? (dx * towardsX + dy * towardsY) / level : 0;
    // Doubt across the line of sight lengthens the expected range (equation 6) and widens it, which
    // matters when the peer's ellipse is as large as the range.
    double across = Math.max(0, peer.spread() - along);
    double squared = Math.max(level + rise * rise + across, MIN_SIGMA * MIN_SIGMA);
    double expected = Math.sqrt(squared);
    innovation = range - expected;
    variance = noise + (along * level + across * across / 2) / squared;
    gainX = towardsX / (expected * variance);
    gainY = towardsY / (expected * variance);
  }
}
