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
final class Blobs {
  /** In m²: a cloud models neither the radios' offsets nor blocked paths, so a range has both. */
  private static final double RANGE_VARIANCE = 0.5 * 0.5;

  private static final int SOLO_VALUES = 5;

  private Blobs() {}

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
      {told.xx(), told.xy(), 0, 0},
      {told.xy(), told.yy(), 0, 0},
      {0, 0, Links.OFFSET_VARIANCE, 0},
      {0, 0, 0, Links.SCALE_VARIANCE}
    };
    var detail = SummaryDetail.newBuilder();
    for (double[] row : dependent) {
      for (double value : row) {
        detail.addDependent(value).addIndependent(0);
      }
    }
    if (scanning) {
      Blob solo = cloud.solo(time);
      detail.addAllSolo(List.of(solo.x(), solo.y(), solo.xx(), solo.xy(), solo.yy()));
    }
    return detail.build();
  }

  static Ring toAnchor(String radio, FarEnd far, Measurement row) {
    var centre = new Blob(far.floor(), far.x(), far.y(), 0, 0, 0);
    return ring(radio, Kind.ANCHOR, centre, far, row);
  }

  static Ring toPeer(String radio, Estimate at, FarEnd far, Measurement row) {
    List<Double> v = far.detail().getSoloList();
    if (v.size() != SOLO_VALUES) {
      return ring(radio, Kind.BORROWED, of(at), far, row);
    }
    var solo = new Blob(far.floor(), v.get(0), v.get(1), v.get(2), v.get(3), v.get(4));
    return ring(radio, Kind.SOLO, solo, far, row);
  }

  private static Ring ring(String radio, Kind kind, Blob centre, FarEnd far, Measurement row) {
    Measurement.Range range = row.getRange();
    double variance = RANGE_VARIANCE + range.getSigma() * range.getSigma();
    return new Ring(radio, kind, centre, far.rise(), range.getRange(), variance, row.getTime());
  }
}
