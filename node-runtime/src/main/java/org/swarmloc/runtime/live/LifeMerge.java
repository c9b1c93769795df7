package org.swarmloc.runtime.live;

import org.swarmloc.runtime.node.NodeMachine;

/** Chooses between two lives of one node that have both had rows since they parted. */
final class LifeMerge {
  private LifeMerge() {}

  /**
   * A life that is stale beside the other loses, and the later word decides whether the node is
   * gone. Otherwise the surer one wins.
   */
  static boolean prefers(NodeMachine rival, NodeMachine own, double now) {
    double lead = rival.lastHeard() - own.lastHeard();
    if (Math.abs(lead) > LiveTime.MAX_AGE || !rival.isPresent(now) || !own.isPresent(now)) {
      return lead > 0;
    }
    return spread(rival, now) < spread(own, now);
  }

  private static double spread(NodeMachine node, double now) {
    return node.estimate(now)
        .map(at -> at.getCovXx() + at.getCovYy())
        .orElse(Double.POSITIVE_INFINITY);
  }
}
