package org.swarmloc.chaos.drive;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.swarmloc.chaos.plan.FaultKind;

/** Which member each device talks to: its own, or the next that works on its side of any cut. */
final class Balancer {
  private final int members;
  private final Rig rig;
  private final List<FaultKind> faults = new ArrayList<>();

  Balancer(int members, Rig rig) {
    this.members = members;
    this.rig = rig;
  }

  void begin(FaultKind kind) {
    faults.add(kind);
  }

  void end(FaultKind kind) {
    faults.remove(kind);
  }

  /** Whether a fault has the member out of service. */
  boolean isOut(int member) {
    for (FaultKind kind : faults) {
      if (kind instanceof FaultKind.Outage outage && outage.member() == member) {
        return true;
      }
    }
    return false;
  }

  List<Integer> inService() {
    return IntStream.rangeClosed(1, members).filter(member -> !isOut(member)).boxed().toList();
  }

  /** Where rows go; 0 if nowhere. A member that is stopping gets them until it refuses. */
  int forRows(int slot) {
    return choose(slot, rig::isReady);
  }

  /** 0 if no member that the device could reach passes the test. */
  int choose(int slot, IntPredicate works) {
    int home = 1 + slot % members;
    for (int step = 0; step < members; step++) {
      // The step depends on the slot too, so that a lost member's devices spread over the rest.
      int offset = step == 0 ? 0 : 1 + (step - 1 + slot / members) % (members - 1);
      int member = 1 + (home - 1 + offset) % members;
      if (works.test(member) && (isOut(home) || !isCutOff(home, member))) {
        return member;
      }
    }
    return 0;
  }

  private boolean isCutOff(int a, int b) {
    return a != b
        && faults.stream()
            .anyMatch(
                it ->
                    it instanceof FaultKind.Partition cut
                        && (cut.blocks(a, b) || cut.blocks(b, a)));
  }
}
