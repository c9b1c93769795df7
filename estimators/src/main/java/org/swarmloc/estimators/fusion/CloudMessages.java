package org.swarmloc.estimators.fusion;

import java.util.List;
import org.swarmloc.estimators.fusion.cloud.Blob;
import org.swarmloc.estimators.fusion.cloud.Cloud;
import org.swarmloc.estimators.fusion.cloud.Ring;
import org.swarmloc.estimators.fusion.cloud.state.SavedRing.Kind;
import org.swarmloc.estimators.fusion.state.SummaryDetail;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.EstimateOrBuilder;
import org.swarmloc.protocol.Measurement;

/** Between the particle belief's positions and the filter's messages. */
final class CloudMessages {
  /** In m²: a cloud models neither the radios' offsets nor blocked paths, so a range has both. */
  private static final double RANGE_VARIANCE = 0.5 * 0.5;

  private static final int SOLO_VALUES = 5;

  private CloudMessages() {}

  static Blob of(EstimateOrBuilder e) {
    return new Blob(e.getFloor(), e.getX(), e.getY(), e.getCovXx(), e.getCovXy(), e.getCovYy());
  }

  static Estimate.Builder estimate(Blob blob, double time) {
    return Estimate.newBuilder()
        .setTime(time)
        .setX(blob.x())
        .setY(blob.y())
        .setFloor(blob.floor())
        .setCovXx(blob.xx())
        .setCovXy(blob.xy())
        .setCovYy(blob.yy());
  }

  /**
   * What a cloud tells a peer. Its error lasts, and has no name, so all of it is dependent. A cloud
   * that scans adds its solo belief, which another cloud can take as independent of its own.
   */
  static SummaryDetail detail(Blob told, Cloud cloud, boolean scanning, double time) {
    double[][] dependent = {
      {told.xx()},
      {told.xy(), told.yy()},
      {0, 0, LinkTable.OFFSET_VARIANCE},
      {0, 0, 0, LinkTable.SCALE_VARIANCE}
    };
    var detail = SummaryDetail.newBuilder();
    for (double[] row : dependent) {
      for (double value : row) {
        detail.addDependent((float) value).addIndependent(0);
      }
    }
    if (scanning) {
      Blob solo = cloud.solo(time);
      detail.addAllSolo(List.of(solo.x(), solo.y(), solo.xx(), solo.xy(), solo.yy()));
    }
    return detail.build();
  }

  /**
   * @param rise how far the anchor is above this node
   */
  static Ring toAnchor(Party far, double rise, Measurement row) {
    var centre = new Blob(far.floor(), far.pose().x(), far.pose().y(), 0, 0, 0);
    return ring(far.id(), Kind.ANCHOR, centre, rise, row);
  }

  static Ring toPeer(Estimate at, Party far, double rise, Measurement row) {
    List<Double> v = far.detail().getSoloList();
    if (v.size() != SOLO_VALUES) {
      return ring(far.id(), Kind.BORROWED, of(at), rise, row);
    }
    var solo = new Blob(far.floor(), v.get(0), v.get(1), v.get(2), v.get(3), v.get(4));
    return ring(far.id(), Kind.SOLO, solo, rise, row);
  }

  private static Ring ring(String radio, Kind kind, Blob centre, double rise, Measurement row) {
    Measurement.Range range = row.getRange();
    double variance = RANGE_VARIANCE + range.getSigma() * range.getSigma();
    return new Ring(radio, kind, centre, rise, range.getRange(), variance, row.getTime());
  }
}
