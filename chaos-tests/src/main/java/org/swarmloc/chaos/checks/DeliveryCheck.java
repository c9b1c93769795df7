package org.swarmloc.chaos.checks;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.FaultKind;

/**
 * Across clean stops and short pauses, each filter takes the rows that it takes without them, each
 * once.
 */
final class DeliveryCheck {
  private static final String NAME = "no row lost";

  /** Seconds of a pause that no member is written off for. */
  private static final double SHORT_PAUSE = 4;

  private DeliveryCheck() {}

  static Finding judge(History run, History calm) {
    if (!run.faults().stream().allMatch(DeliveryCheck::isHarmless)) {
      return Finding.skipped(
          NAME, "promised only where every fault is a clean stop or a short pause");
    }
    long expected = calm.rowsTaken().values().stream().mapToLong(Long::longValue).sum();
    if (expected == 0) {
      return Finding.skipped(NAME, "the filters count no rows from anchors or sensors");
    }
    String rows = expected + " rows from anchors and sensors";
    List<String> wrongs =
        Stream.of(
                excess(calm.rowsTaken(), run.rowsTaken(), "lost", rows),
                excess(run.rowsTaken(), calm.rowsTaken(), "counted twice", rows))
            .flatMap(Optional::stream)
            .toList();
    return Finding.of(
        NAME,
        wrongs.isEmpty(),
        wrongs.isEmpty()
            ? "the filters took all " + rows + ", each once"
            : String.join("; ", wrongs));
  }

  private static boolean isHarmless(Fault fault) {
    return fault.kind() instanceof FaultKind.Stop
        || (fault.kind() instanceof FaultKind.Pause && fault.to() - fault.from() < SHORT_PAUSE);
  }

  /** Node by node, so that a row too many for one does not hide a row too few for another. */
  private static Optional<String> excess(
      Map<String, Long> more, Map<String, Long> fewer, String what, String rows) {
    long total = 0;
    String example = "";
    for (var node : new TreeMap<>(more).entrySet()) {
      long over = node.getValue() - fewer.getOrDefault(node.getKey(), 0L);
      if (over > 0) {
        example = total == 0 ? over + " of them for " + node.getKey() : example;
        total += over;
      }
    }
    return total == 0
        ? Optional.empty()
        : Optional.of(what + " " + total + " of " + rows + ", " + example);
  }
}
