package org.swarmloc.chaos.checks;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.swarmloc.chaos.history.ClusterSample;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.history.Promises;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.chaos.plan.Figures;

/** Once faults have healed, the members are one cluster and no two of them run the same node. */
final class OwnershipCheck {
  private static final String NAME = "one owner";

  private OwnershipCheck() {}

  static Finding judge(History run) {
    List<ClusterSample> settled =
        run.censuses().stream().filter(it -> isSettled(it.time(), run)).toList();
    if (settled.isEmpty()) {
      return Finding.skipped(NAME, "the run ends before its faults have had time to heal");
    }
    // Members are not asked at one instant, so a node that moves may show on both for a moment.
    Map<String, Double> since = new HashMap<>();
    for (ClusterSample census : run.censuses()) {
      List<String> wrongs = isSettled(census.time(), run) ? wrongs(census) : List.of();
      since.keySet().retainAll(new HashSet<>(wrongs));
      for (String wrong : wrongs) {
        double from = since.computeIfAbsent(wrong, it -> census.time());
        if (census.time() - from >= Promises.FRESH) {
          return Finding.of(NAME, false, wrong + " from " + Figures.seconds(from));
        }
      }
    }
    var detail = new StringBuilder("one cluster, and no node on two members");
    for (Fault fault : run.faults()) {
      if (splits(fault) && fault.to() < run.duration()) {
        detail.append("; ").append(reunion(fault, run));
      }
    }
    return Finding.of(NAME, true, detail.toString());
  }

  private static List<String> wrongs(ClusterSample census) {
    return Stream.concat(
            census.united() ? Stream.empty() : Stream.of("the members were not one cluster"),
            census.contested().stream().map(node -> node + " ran on two members"))
        .toList();
  }

  private static String reunion(Fault fault, History run) {
    String after = " after the end of the " + fault.kind().label();
    return run.censuses().stream()
        .filter(it -> it.time() >= fault.to() && wrongs(it).isEmpty())
        .findFirst()
        .map(it -> "whole " + Figures.seconds(it.time() - fault.to()) + after)
        .orElse("the run ended too soon" + after);
  }

  private static boolean splits(Fault fault) {
    return fault.kind() instanceof FaultKind.Outage || fault.kind() instanceof FaultKind.Partition;
  }

  /** Without a member that stays away, the others must settle too. Across a cut they cannot. */
  static boolean isSettled(double time, History run) {
    for (Fault fault : run.faults()) {
      boolean recent =
          (time >= fault.from() && time < fault.from() + Promises.REUNION)
              || (time >= fault.to() && time < fault.to() + Promises.REUNION);
      if ((splits(fault) && recent)
          || (fault.kind() instanceof FaultKind.Partition && fault.isActive(time))) {
        return false;
      }
    }
    return true;
  }
}
