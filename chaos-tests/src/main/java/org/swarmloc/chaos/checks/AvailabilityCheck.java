package org.swarmloc.chaos.checks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.history.Promises;
import org.swarmloc.chaos.history.Sample;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.chaos.plan.Figures;
import org.swarmloc.chaos.workload.WornDevice;

/**
 * Every live node is answered: what its device sent shows within 2 s, with a position. A fault
 * excuses only the nodes that it hits, and only until its deadline.
 */
final class AvailabilityCheck {
  private static final String NAME = "every node answered";

  /**
   * From a time on, the nodes that a fault hits need not show a row until so many seconds later.
   */
  private record Excuse(String cause, double time, double deadline, Predicate<Sample> hits) {
    boolean covers(Sample sample) {
      // What was under way when the fault struck may be lost, whichever node it was for.
      boolean underWay = sample.due() >= time - Promises.FRESH && sample.due() <= time;
      boolean meanwhile = sample.time() >= time && sample.due() + Promises.FRESH <= time + deadline;
      return underWay || (meanwhile && hits.test(sample));
    }
  }

  private AvailabilityCheck() {}

  static Finding judge(History run, BaselineSamples calm) {
    if (!run.failures().isEmpty()) {
      return Finding.of(NAME, false, run.failures().get(0));
    }
    if (!run.missed().isEmpty()) {
      String label = run.missed().get(0).kind().label();
      return Finding.of(NAME, false, "the members were never all ready for the " + label);
    }
    List<Excuse> excuses = run.faults().stream().flatMap(it -> excuses(it, run)).toList();
    Map<Excuse, Double> recoveries = new LinkedHashMap<>();
    List<Sample> unexcused = new ArrayList<>();
    long owed = 0;
    long missed = 0;
    for (Sample sample : run.samples()) {
      if (sample.due() < sample.device().from() + Promises.JOINING || !calm.isPlaceable(sample)) {
        continue;
      }
      owed++;
      if (!sample.isAnswered()) {
        missed++;
        double back = sample.due() + Promises.FRESH + History.SAMPLE_PERIOD;
        excuses.stream()
            .filter(excuse -> excuse.covers(sample))
            .reduce((earlier, later) -> later)
            .ifPresentOrElse(
                excuse -> recoveries.merge(excuse, back - excuse.time(), Math::max),
                () -> unexcused.add(sample));
      }
    }
    if (owed == 0) {
      return Finding.skipped(NAME, "no node has a position for long, even without faults");
    }
    var detail = new StringBuilder(unexcused.isEmpty() ? "" : describe(unexcused) + "; ");
    detail.append(Figures.percent(1 - missed / (double) owed)).append(" of looks answered");
    recoveries.forEach(
        (excuse, seconds) ->
            detail.append("; back " + Figures.seconds(seconds) + " after the " + excuse.cause()));
    return Finding.of(NAME, unexcused.isEmpty(), detail.toString());
  }

  private static String describe(List<Sample> unexcused) {
    Sample first = unexcused.get(0);
    long nodes = unexcused.stream().map(it -> it.device().id()).distinct().count();
    return first.device().id()
        + (first.fresh() ? " had no position" : " was out of date")
        + " on member "
        + first.member()
        + " at "
        + Figures.seconds(first.time())
        + " ("
        + Figures.count(unexcused.size(), "such look")
        + " at "
        + Figures.count(nodes, "node")
        + ", the last at "
        + Figures.seconds(unexcused.get(unexcused.size() - 1).time())
        + ")";
  }

  private static Stream<Excuse> excuses(Fault fault, History run) {
    FaultKind kind = fault.kind();
    String start = kind.label();
    String end = "end of the " + start;
    if (kind instanceof FaultKind.Partition) {
      return Stream.of(
          new Excuse(start, fault.from(), Promises.FAILOVER, any -> true),
          new Excuse(end, fault.to(), Promises.REUNION, any -> true));
    }
    if (kind instanceof FaultKind.DeviceSkew skew) {
      Predicate<Sample> own = sample -> sample.device().id().equals(skew.node());
      return Stream.of(
          new Excuse(start, fault.from(), Promises.CLOCK_LEARNT, own),
          new Excuse(end, fault.to(), Promises.CLOCK_LEARNT, own));
    }
    if (!(kind instanceof FaultKind.Outage outage) || kind instanceof FaultKind.Stop) {
      return Stream.empty();
    }
    Set<WornDevice> spared = spared(outage.member(), fault.from(), run);
    Predicate<Sample> own = sample -> !spared.contains(sample.device());
    var lost = new Excuse(start, fault.from(), Promises.FAILOVER, own);
    Predicate<Sample> onIt = it -> it.member() == outage.member() || it.owner() == outage.member();
    return kind instanceof FaultKind.Pause
        ? Stream.of(lost, new Excuse(end, fault.to(), Promises.REUNION, onIt))
        : Stream.of(lost);
  }

  /** The devices whose nodes ran on other members when this one was lost. */
  private static Set<WornDevice> spared(int member, double time, History run) {
    return run.samples().stream()
        .filter(it -> it.time() < time && it.time() >= time - History.SAMPLE_PERIOD)
        .filter(it -> it.owner() != 0 && it.owner() != member)
        .map(Sample::device)
        .collect(Collectors.toSet());
  }
}
