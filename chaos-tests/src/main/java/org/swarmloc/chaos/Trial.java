package org.swarmloc.chaos;

import java.util.List;
import org.swarmloc.chaos.checks.Finding;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.plan.Figures;
import org.swarmloc.chaos.plan.Plan;

/**
 * One run, and its verdict.
 *
 * @param real whether the members were processes, and not simulated
 * @param calm the same run without faults, which is always simulated
 */
public record Trial(
    Plan plan, long seed, boolean real, History history, History calm, List<Finding> findings) {

  public List<Finding> violations() {
    return findings.stream().filter(Finding::isViolation).toList();
  }

  /** Such as "seed 7, simulated: 12 nodes on 3 members for 120 s". */
  public String summary() {
    long bodies = history.samples().stream().map(it -> it.device().body()).distinct().count();
    return "seed "
        + seed
        + (real ? ", real processes: " : ", simulated: ")
        + Figures.count(bodies, "node")
        + " on "
        + Figures.count(plan.members(), "member")
        + " for "
        + Figures.seconds(plan.duration());
  }
}
