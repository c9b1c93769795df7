package org.swarmloc.chaos.checks;

import java.util.TreeMap;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.plan.FaultKind;

/** Across clean stops, each filter takes every row that it takes without them. */
final class DeliveryCheck {
  private static final String NAME = "no row lost";

  private DeliveryCheck() {}

  static Finding judge(History run, History calm) {
    if (!run.faults().stream().allMatch(fault -> fault.kind() instanceof FaultKind.Stop)) {
      return Finding.skipped(NAME, "promised only where every fault is a clean stop");
    }
    long expected = 0;
    long lost = 0;
    String example = "";
    for (var node : new TreeMap<>(calm.rowsTaken()).entrySet()) {
      long lacking = node.getValue() - run.rowsTaken().getOrDefault(node.getKey(), 0L);
      expected += node.getValue();
      if (lacking > 0) {
        example = lost == 0 ? lacking + " of them for " + node.getKey() : example;
        lost += lacking;
      }
    }
    if (expected == 0) {
      return Finding.skipped(NAME, "the filters count no rows from anchors or sensors");
    }
    String rows = expected + " rows from anchors and sensors";
    return Finding.of(
        NAME,
        lost == 0,
        lost == 0
            ? "the filters took all " + rows
            : "lost " + lost + " of " + rows + ", " + example);
  }
}
