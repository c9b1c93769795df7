package org.swarmloc.runtime.live;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.runtime.node.NodeMachine;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.Source;

/** Keeps the last estimate of one node that a measurement bore out, apart from all predictions. */
final class LastMeasured {
  /** Seconds within which a prediction is the measured estimate: a walker covers 3 cm. */
  private static final double SAME_MOMENT = 0.02;

  /** Air pressure says nothing of where on a floor a node is. */
  private static final String BAROMETER = "pressure";

  private @Nullable Estimate estimate;

  /** The rows that had been used then. A peer's answer adds one without advancing the time. */
  private long rowsUsed;

  /** Takes up what a saved status holds, if that is later. */
  void load(NodeStatus saved) {
    if (saved.hasMeasured()
        && (estimate == null || saved.getMeasured().getTime() >= estimate.getTime())) {
      estimate = saved.getMeasured();
    }
  }

  /**
   * Brings the estimate up to date with a machine and its present status. Empty until the node has
   * been placed.
   *
   * @param reached the time of the latest row that the filter has had
   */
  Optional<Estimate> update(NodeMachine machine, NodeStatus status, double reached) {
    double lastUsed = Double.NEGATIVE_INFINITY;
    long used = 0;
    for (List<Source> sources :
        List.of(status.getSensorsList(), status.getAnchorsList(), status.getPeersList())) {
      for (Source source : sources) {
        if (source.hasLastUsed() && !source.getId().equals(BAROMETER)) {
          lastUsed = Math.max(lastUsed, source.getLastUsed());
          used += source.getUsed();
        }
      }
    }
    boolean news =
        estimate == null
            || lastUsed > estimate.getTime()
            || (lastUsed == estimate.getTime() && used != rowsUsed);
    if (news && status.hasEstimate() && status.getPresence() != NodeStatus.Presence.SILENT) {
      // A filter may place a node by rows that it could not use one by one.
      double time = used > 0 ? lastUsed : status.getLastHeard();
      Estimate at = status.getEstimate();
      if (at.getTime() - time > SAME_MOMENT) {
        at = machine.estimate(Math.max(time, reached)).orElse(at);
      }
      estimate = at.toBuilder().setTime(time).build();
      rowsUsed = used;
    }
    return Optional.ofNullable(estimate);
  }
}
