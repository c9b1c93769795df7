package org.swarmloc.chaos.checks;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.history.Promises;
import org.swarmloc.chaos.history.SosRecord;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.chaos.plan.Figures;

/** Every SOS that a member accepted is on every member at the end, with its acknowledgement. */
final class SosCheck {
  private static final String NAME = "no SOS lost";

  private SosCheck() {}

  static Finding judge(History run) {
    boolean settled = OwnershipCheck.isSettled(run.duration(), run);
    List<SosRecord> owed = run.calls().stream().filter(call -> !hadOneCopy(call, run)).toList();
    if (owed.isEmpty()) {
      return Finding.skipped(NAME, "no SOS was accepted");
    }
    // Until the members have healed, each need only have what it accepted itself.
    List<SosRecord> lost =
        owed.stream()
            .filter(it -> settled ? !it.missingAt().isEmpty() : isMissingAtHome(it, run))
            .toList();
    if (lost.isEmpty()) {
      return Finding.of(
          NAME,
          true,
          "all "
              + owed.size()
              + " accepted are kept "
              + (settled ? "by every member" : "where they were taken, as the run ends unhealed")
              + ", with "
              + Figures.count(
                  owed.stream().filter(SosRecord::acknowledged).count(), "acknowledgement"));
    }
    SosRecord first = lost.get(0);
    return Finding.of(
        NAME,
        false,
        first.node()
            + ", which member "
            + first.member()
            + " accepted at "
            + Figures.seconds(first.time())
            + (first.acknowledged() ? ", or its acknowledgement," : ",")
            + " is missing on member "
            + first.missingAt().get(0)
            + " ("
            + lost.size()
            + " of "
            + owed.size()
            + " lost)");
  }

  /** A member that may still be starting when the run ends cannot be asked. */
  private static boolean isMissingAtHome(SosRecord call, History run) {
    return call.missingAt().contains(call.member())
        && run.faults().stream()
            .filter(
                it -> it.kind() instanceof FaultKind.Outage out && out.member() == call.member())
            .noneMatch(it -> it.to() + Promises.REUNION > run.duration());
  }

  /** It was taken by a member that could reach no other, which was lost before it could again. */
  private static boolean hadOneCopy(SosRecord call, History run) {
    return crashes(run, call)
        .filter(it -> it.to() > run.duration() || ((FaultKind.Crash) it.kind()).diskLost())
        .anyMatch(
            crash ->
                isAlone(call.member(), call.time(), run)
                    && (isAlone(call.member(), crash.from() - Promises.REUNION, run)
                        || crash.from() - call.time() < Promises.REUNION
                        || isAlone(call.member(), crash.from(), run)));
  }

  /** The later crashes of the member that took the call. */
  private static Stream<Fault> crashes(History run, SosRecord call) {
    return run.faults().stream()
        .filter(it -> it.kind() instanceof FaultKind.Crash crash && crash.member() == call.member())
        .filter(it -> it.from() >= call.time());
  }

  private static boolean isAlone(int member, double time, History run) {
    List<FaultKind> faults =
        run.faults().stream()
            .filter(it -> time >= it.from() && time < it.to() + Promises.REUNION)
            .map(Fault::kind)
            .toList();
    return IntStream.rangeClosed(1, run.members())
        .filter(other -> other != member)
        .allMatch(other -> faults.stream().anyMatch(it -> parts(it, member, other)));
  }

  private static boolean parts(FaultKind kind, int member, int other) {
    return (kind instanceof FaultKind.Outage outage && outage.member() == other)
        || (kind instanceof FaultKind.Partition cut
            && (cut.blocks(member, other) || cut.blocks(other, member)));
  }
}
