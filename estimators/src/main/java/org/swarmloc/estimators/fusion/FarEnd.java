package org.swarmloc.estimators.fusion;

import com.google.protobuf.InvalidProtocolBufferException;
import java.util.Optional;
import org.swarmloc.estimators.fusion.state.SummaryDetail;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.PeerSummary;

/**
 * The other end of a range: an anchor, which is exact, or a peer as its summary gives it.
 *
 * @param rise how far it is above this node, in metres
 */
record FarEnd(
    double x, double y, double rise, int floor, SummaryDetail detail, SharedFactors factors) {
  /** A summary covers x, y, the range bias at its end, and the scale. */
  static final int QUANTITIES = 4;

  static FarEnd anchor(double x, double y, double rise, int floor) {
    return new FarEnd(x, y, rise, floor, SummaryDetail.getDefaultInstance(), SharedFactors.NONE);
  }

  /** Empty if the summary is damaged, or holds a number that is not finite. */
  static Optional<FarEnd> peer(PeerSummary peer, double rise) {
    SummaryDetail detail;
    try {
      detail = SummaryDetail.parseFrom(peer.getDetail());
    } catch (InvalidProtocolBufferException damaged) {
      return Optional.empty();
    }
    Estimate at = peer.getEstimate();
    return SharedFactors.unpack(detail.getFactors())
        .filter(factors -> isSound(detail) && Double.isFinite(at.getX() + at.getY() + rise))
        .map(factors -> new FarEnd(at.getX(), at.getY(), rise, at.getFloor(), detail, factors));
  }

  private static boolean isSound(SummaryDetail detail) {
    if (detail.getIndependentCount() != QUANTITIES * QUANTITIES
        || detail.getDependentCount() != QUANTITIES * QUANTITIES) {
      return false;
    }
    double sum = detail.getBias() + detail.getScale() + detail.getWhiteVariance();
    sum += detail.getTravelled();
    for (double value : detail.getSoloList()) {
      sum += value;
    }

    for (int i = 0; i < detail.getIndependentCount(); i++) {
      sum += detail.getIndependent(i) + detail.getDependent(i);
    }
    return Double.isFinite(sum);
  }

  /** The same end, with all of its error taken as its own. */
  FarEnd unrelated() {
    var merged = detail.toBuilder();
    for (int i = 0; i < QUANTITIES * QUANTITIES; i++) {
      double named = factors.covariance(i / QUANTITIES, i % QUANTITIES);
      merged.setIndependent(i, detail.getIndependent(i) + detail.getDependent(i) + named);
      merged.setDependent(i, 0);
    }
    return new FarEnd(x, y, rise, floor, merged.build(), SharedFactors.NONE);
  }

  /** This end's error in a weighted sum of its four quantities. */
  Noise error(double... weights) {
    double independent = 0;
    double dependent = 0;
    for (int i = 0; i < detail.getIndependentCount(); i++) {
      double weight = weights[i / QUANTITIES] * weights[i % QUANTITIES];
      independent += weight * detail.getIndependent(i);
      dependent += weight * detail.getDependent(i);
    }
    return new Noise(
        factors.sources, factors.sum(weights), Math.max(0, independent), Math.max(0, dependent));
  }
}
