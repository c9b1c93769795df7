package org.swarmloc.runtime.live;

import java.util.Optional;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.wire.NodeState;

/** How far a node's filter has got in time, and so what it can still make of an overtaken row. */
final class Timeline {
  private double reached = Double.NEGATIVE_INFINITY;
  private double newestRow = Double.NEGATIVE_INFINITY;
  private double newestFix = Double.NEGATIVE_INFINITY;

  /** The time of the latest row or offer that the filter has had. */
  double reached() {
    return reached;
  }

  void save(NodeState.Builder state) {
    state.setReached(reached).setNewestRow(newestRow).setNewestFix(newestFix);
  }

  void load(NodeState state) {
    reached = state.getReached();
    newestRow = state.getNewestRow();
    newestFix = state.getNewestFix();
  }

  void passOffer(double time) {
    reached = Math.max(reached, time);
  }

  /** The row as the filter should have it; empty if it belongs to history. */
  Optional<Measurement> pass(Measurement row) {
    double time = row.getTime();
    // Increments add up in any order, and one that is left out is missing for good.
    double rival = row.hasOdometry() || row.hasStep() ? newestRow : reached;
    if (rival - time > LiveTime.REORDER_WINDOW || (row.hasFix() && time < newestFix)) {
      return Optional.empty();
    }
    newestRow = Math.max(newestRow, time);
    newestFix = row.hasFix() ? time : newestFix;
    reached = Math.max(reached, time);
    // A filter takes a range that is slightly old, and every other row in time order alone.
    return Optional.of(
        time == reached || row.hasRange() ? row : row.toBuilder().setTime(reached).build());
  }
}
