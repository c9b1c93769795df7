package org.swarmloc.chaos.drive;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.chaos.plan.Plan;

/** Begins and ends the faults of a plan, and notes when it did. */
final class FaultInjector {
  private final Rig rig;
  private final Balancer balancer;
  private final Uplink uplink;
  private final SosSender caller;
  private final List<Fault> planned;
  private final List<Fault> waiting;
  private final List<Fault> happened = new ArrayList<>();

  /** From each fault as planned to the same as it is happening. */
  private final Map<Fault, Fault> active = new LinkedHashMap<>();

  private final Set<Fault> over = new HashSet<>();

  FaultInjector(Plan plan, Rig rig, Balancer balancer, Uplink uplink, SosSender caller) {
    this.rig = rig;
    this.balancer = balancer;
    this.uplink = uplink;
    this.caller = caller;
    planned = plan.faults().stream().distinct().toList();
    waiting = new ArrayList<>(planned);
  }

  void step(double time) {
    for (var entry : new LinkedHashMap<>(active).entrySet()) {
      if (time >= entry.getValue().to()) {
        end(entry.getKey());
      }
    }
    for (Fault fault : List.copyOf(waiting)) {
      if (time >= fault.from() && mayBegin(fault)) {
        waiting.remove(fault);
        if (fault.kind() instanceof FaultKind.Crash crash && rig.isReady(crash.member())) {
          // The worst moment for a crash is the one right after a promise.
          caller.raise(crash.member(), () -> begin(fault, Math.max(time, rig.now())));
        } else {
          begin(fault, time);
        }
      }
    }
  }

  /** As an operator would, it stops a member only once those stopped before are back. */
  private boolean mayBegin(Fault fault) {
    if (!(fault.kind() instanceof FaultKind.Outage outage)) {
      return true;
    }
    for (Fault earlier : planned) {
      if (earlier.to() <= fault.from() && earlier.kind() instanceof FaultKind.Outage before) {
        boolean rolling = outage instanceof FaultKind.Stop && before instanceof FaultKind.Stop;
        boolean back = rig.isReady(before.member()) || balancer.isOut(before.member());
        if ((rolling || before.member() == outage.member()) && !(over.contains(earlier) && back)) {
          return false;
        }
      }
    }
    return true;
  }

  private void begin(Fault fault, double time) {
    Fault actual = fault.startingAt(time);
    active.put(fault, actual);
    happened.add(actual);
    rig.begin(fault.kind());
    balancer.begin(fault.kind());
    uplink.begin(fault.kind());
  }

  private void end(Fault fault) {
    active.remove(fault);
    over.add(fault);
    rig.end(fault.kind());
    balancer.end(fault.kind());
    uplink.end(fault.kind());
  }

  List<Fault> happened() {
    return List.copyOf(happened);
  }

  List<Fault> missed() {
    return List.copyOf(waiting);
  }
}
