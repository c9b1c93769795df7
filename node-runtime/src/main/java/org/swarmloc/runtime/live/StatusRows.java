package org.swarmloc.runtime.live;

import java.util.ArrayList;
import java.util.List;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.wire.NodeStatus;

/** The rows that bring a node to where a status had it. */
final class StatusRows {
  /** Metres added to the deviation, since the node may have moved unseen. */
  private static final double WIDENING = 1;

  private StatusRows() {}

  static List<Measurement> of(NodeStatus status) {
    List<Measurement> rows = new ArrayList<>();
    var row = Measurement.newBuilder().setNode(status.getId());
    Estimate at = status.hasMeasured() ? status.getMeasured() : status.getEstimate();
    if ((status.hasMeasured() || status.hasEstimate()) && at.getFrame().isEmpty()) {
      double sigma = Math.sqrt(at.getCovXx() + at.getCovYy()) + WIDENING;
      var fix = Measurement.Fix.newBuilder().setX(at.getX()).setY(at.getY()).setSigma(sigma);
      row.setTime(Math.min(at.getTime(), status.getLastHeard()));
      rows.add(row.setFix(fix.setFloor(at.getFloor())).build());
    }
    row.setTime(status.getLastHeard());
    if (status.getPresence() == NodeStatus.Presence.LEFT) {
      row.setLeave(Measurement.Leave.getDefaultInstance());
    } else {
      row.setJoin(Measurement.Join.getDefaultInstance());
    }
    rows.add(row.build());
    return rows;
  }
}
