package org.swarmloc.runtime.node;

import java.util.Optional;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.Ids;

/** Finds the rows that are valid in themselves, and that the site rules out. */
final class SiteContradictions {
  /** In metres: what a reflection may add to a difference that is otherwise of use. */
  private static final double TDOA_MARGIN = 3;

  private SiteContradictions() {}

  /** The reason. It holds no value and no pair of radios, so that rows are counted by it. */
  static Optional<String> of(Site site, Measurement row) {
    if (row.hasAoa() && site.anchor(row.getAoa().getPeer()).isEmpty()) {
      return Optional.of(
          "an aoa row comes from "
              + Ids.quote(row.getAoa().getPeer())
              + ", which is no anchor of the site");
    }
    if (row.hasTdoa() && isTooLong(site, row.getTdoa())) {
      return Optional.of(
          "a tdoa difference is far over the distance between its two anchors; it must be in metres");
    }
    return Optional.empty();
  }

  /** By the triangle inequality. */
  private static boolean isTooLong(Site site, Measurement.Tdoa tdoa) {
    if (!RowRouter.isAnchor(site, tdoa.getPeer())
        || !RowRouter.isAnchor(site, tdoa.getReference())) {
      return false;
    }
    Anchor peer = site.anchor(tdoa.getPeer()).orElseThrow();
    Anchor reference = site.anchor(tdoa.getReference()).orElseThrow();
    Position a = peer.position().orElseThrow();
    Position b = reference.position().orElseThrow();
    double apart =
        Math.hypot(
            Math.hypot(a.x() - b.x(), a.y() - b.y()), height(site, peer) - height(site, reference));
    return Math.abs(tdoa.getDifference()) > apart + Math.max(TDOA_MARGIN, 3 * tdoa.getSigma());
  }

  private static double height(Site site, Anchor anchor) {
    return site.elevation(anchor.floor()) + anchor.height().orElse(0);
  }
}
