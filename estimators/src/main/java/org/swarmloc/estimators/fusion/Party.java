package org.swarmloc.estimators.fusion;

import com.google.protobuf.InvalidProtocolBufferException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.fusion.state.SummaryDetail;
import org.swarmloc.estimators.gaussian.Noise;
import org.swarmloc.estimators.gaussian.SharedFactors;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.PeerSummary;

/**
 * One of the radios of a row: an anchor, which is exact, or a peer as its summary gives it.
 *
 * @param hasHeight false if nothing tells its height, so that it is taken to be level with the node
 * @param anchor absent for a peer
 */
record Party(
    String id,
    Pose pose,
    boolean hasHeight,
    int floor,
    @Nullable AnchorSummary anchor,
    SummaryDetail detail,
    SharedFactors factors) {
  /** Every summary covers x, y, the bias at its end, and its radio's scale. */
  static final int QUANTITIES = 4;

  private static final SharedFactors EXACT = SharedFactors.none(QUANTITIES);

  static Party of(AnchorSummary anchor) {
    var pose = new Pose(anchor.getX(), anchor.getY(), anchor.getZ(), 0);
    return new Party(
        anchor.getId(),
        pose,
        anchor.hasZ(),
        anchor.getFloor(),
        anchor,
        SummaryDetail.getDefaultInstance(),
        EXACT);
  }

  /** Empty unless the site has an anchor of that id, and says where it is. */
  static Optional<Party> anchor(Site site, String id) {
    Anchor anchor = site.anchor(id).orElse(null);
    if (anchor == null || anchor.position().isEmpty()) {
      return Optional.empty();
    }
    Position at = anchor.position().get();
    var summary =
        AnchorSummary.newBuilder().setId(id).setX(at.x()).setY(at.y()).setFloor(anchor.floor());
    anchor.height().ifPresent(height -> summary.setZ(site.elevation(anchor.floor()) + height));
    return Optional.of(of(summary.build()));
  }

  /** Empty if the summary is damaged, or holds a number that is not finite. */
  static Optional<Party> peer(String id, PeerSummary peer) {
    SummaryDetail detail;
    try {
      detail = SummaryDetail.parseFrom(peer.getDetail());
    } catch (InvalidProtocolBufferException damaged) {
      return Optional.empty();
    }
    Estimate at = peer.getEstimate();
    var pose = new Pose(at.getX(), at.getY(), peer.getZ(), detail.getHeading());
    int quantities =
        QUANTITIES + (detail.getHeightIsState() ? 1 : 0) + (detail.hasHeading() ? 1 : 0);
    return SharedFactors.unpack(detail.getFactors(), quantities)
        .filter(
            factors ->
                isSound(detail, quantities) && Double.isFinite(pose.x() + pose.y() + pose.z()))
        .map(factors -> new Party(id, pose, at.hasZ(), at.getFloor(), null, detail, factors));
  }

  private static boolean isSound(SummaryDetail detail, int quantities) {
    int triangle = quantities * (quantities + 1) / 2;
    if (detail.getIndependentCount() != triangle || detail.getDependentCount() != triangle) {
      return false;
    }
    double sum = detail.getBias() + detail.getScale() + detail.getWhiteVariance();
    sum += detail.getTravelled() + detail.getHeading();
    for (double value : detail.getSoloList()) {
      sum += value;
    }
    for (int i = 0; i < triangle; i++) {
      sum += detail.getIndependent(i) + detail.getDependent(i);
    }
    return Double.isFinite(sum);
  }

  boolean isAnchor() {
    return anchor != null;
  }

  /** The same radio, with all of its error taken as its own. */
  Party unrelated() {
    var merged = detail.toBuilder();
    int at = 0;
    for (int i = 0; i < factors.quantities(); i++) {
      for (int j = 0; j <= i; j++, at++) {
        double named = factors.covariance(i, j);
        merged.setIndependent(
            at, (float) (detail.getIndependent(at) + detail.getDependent(at) + named));
        merged.setDependent(at, 0);
      }
    }
    return new Party(
        id,
        pose,
        hasHeight,
        floor,
        anchor,
        merged.build(),
        SharedFactors.none(factors.quantities()));
  }

  /** Its error in a function with these slopes by its pose, its bias and its scale. */
  Noise error(Pose slopes, double byBias, double byScale) {
    double[] weights = {
      slopes.x(),
      slopes.y(),
      byBias,
      byScale,
      detail.getHeightIsState() ? slopes.z() : slopes.heading(),
      slopes.heading()
    };
    double independent = 0;
    double dependent = 0;
    for (int i = 0, at = 0; at < detail.getIndependentCount(); i++) {
      for (int j = 0; j <= i; j++, at++) {
        double weight = (i == j ? 1 : 2) * weights[i] * weights[j];
        independent += weight * detail.getIndependent(at);
        dependent += weight * detail.getDependent(at);
      }
    }
    return new Noise(
        factors.sources, factors.sum(weights), Math.max(0, independent), Math.max(0, dependent));
  }
}
