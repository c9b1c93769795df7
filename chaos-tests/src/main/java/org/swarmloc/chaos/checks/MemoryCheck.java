package org.swarmloc.chaos.checks;

import java.util.List;
import java.util.Optional;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.history.MemorySample;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.chaos.plan.Figures;
import org.swarmloc.runtime.node.NodeMachine;

/** Under churn, memory levels off: a node that is replaced leaves nothing behind for good. */
final class MemoryCheck {
  private static final String NAME = "no growth in memory";

  /** Seconds: silent nodes are kept for one such time, and their traces in peers for another. */
  private static final double FILLING = 2 * NodeMachine.SILENCE;

  /** For a median in each half that one newcomer's cloud of particles does not move. */
  private static final int LEAST_WEIGHINGS = 10;

  /** The share of the swarm that must be replaced from the first half to the second. */
  private static final double LEAST_TURNOVER = 0.5;

  /** What a replaced node may seem to leave behind, as a share of the memory for each live one. */
  private static final double RESIDUE = 0.05;

  private MemoryCheck() {}

  static Finding judge(History run) {
    Optional<Fault> found =
        run.faults().stream().filter(it -> it.kind() instanceof FaultKind.Churn).findFirst();
    if (found.isEmpty()) {
      return Finding.skipped(NAME, "the run has no churn");
    }
    Fault churn = found.get();
    List<MemorySample> level =
        run.weighings().stream()
            .filter(it -> it.time() >= churn.from() + FILLING && churn.isActive(it.time()))
            .toList();
    int half = level.size() / 2;
    double minutes = half == 0 ? 0 : (level.get(half).time() - level.get(0).time()) / 60;
    double turnover = minutes * ((FaultKind.Churn) churn.kind()).sharePerMinute();
    if (level.size() < LEAST_WEIGHINGS || turnover < LEAST_TURNOVER) {
      return Finding.skipped(
          NAME, "needs the whole swarm replaced after the first " + Figures.seconds(FILLING));
    }
    double before = median(level.subList(0, half));
    double after = median(level.subList(half, level.size()));
    double limit = RESIDUE * turnover;
    return Finding.of(
        NAME,
        after <= before * (1 + limit),
        Math.round(before / 1000)
            + " kB, then "
            + Math.round(after / 1000)
            + " kB with "
            + Figures.percent(turnover)
            + " of the swarm replaced: "
            + Figures.percent(after / before - 1)
            + " more; the limit is "
            + Figures.percent(limit));
  }

  private static double median(List<MemorySample> weighings) {
    long[] bytes = weighings.stream().mapToLong(MemorySample::bytes).sorted().toArray();
    return (double) bytes[bytes.length / 2];
  }
}
