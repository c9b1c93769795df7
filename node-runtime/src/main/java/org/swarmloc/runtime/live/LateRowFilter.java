package org.swarmloc.runtime.live;

import java.util.function.Consumer;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.node.NodeMachine;
import org.swarmloc.runtime.node.RowRouter;

/** A short-lived second filter, which turns a node's late rows into a piece of its track. */
final class LateRowFilter {
  /** Seconds between estimates, as in a replay. */
  private static final double INTERVAL = 1;

  private final String node;
  private final NodeMachine machine;
  private final Consumer<Estimate> history;
  private double time = Double.NEGATIVE_INFINITY;
  private double lastEstimate = Double.NEGATIVE_INFINITY;

  LateRowFilter(String node, NodeMachine machine, Consumer<Estimate> history) {
    this.node = node;
    this.machine = machine;
    this.history = history;
  }

  /** Whether the row goes on from those before it. */
  boolean continuesWith(Measurement row) {
    return row.getTime() >= time;
  }

  /** Ranges to other nodes are left out, since no peer knows any longer where it was then. */
  void take(Measurement row, Site site) {
    if (row.hasRange()
        && row.getNode().equals(node)
        && !RowRouter.isAnchor(site, row.getRange().getPeer())) {
      return;
    }
    if (row.getTime() > time && row.getTime() >= lastEstimate + INTERVAL) {
      flush();
    }
    time = row.getTime();
    machine.changeSite(site);
    machine.take(row, mail -> {});
  }

  /** Gives the estimate at the time of the latest row, unless that has been done. */
  void flush() {
    if (time > lastEstimate) {
      lastEstimate = time;
      machine.estimate(time).ifPresent(history);
    }
  }
}
