package org.swarmloc.chaos.drive;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import org.swarmloc.chaos.history.SosRecord;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.chaos.plan.Plan;
import org.swarmloc.protocol.Measurement;

/** Raises calls for help, each from a beacon of its own, and acknowledges every second one. */
final class SosSender {
  /** Seconds before the end after which no call is raised, so that the last can be copied. */
  private static final double LAST_CALL = 10;

  /** Seconds that the operator takes to acknowledge. */
  private static final double REACTION = 2;

  private record Accepted(String node, double time, int member) {}

  private final Plan plan;
  private final Rig rig;
  private final Balancer balancer;
  private final List<Accepted> accepted = new ArrayList<>();
  private final Queue<Accepted> toAcknowledge = new ArrayDeque<>();
  private final Set<String> acknowledged = new HashSet<>();
  private int raised;
  private int regular;

  SosSender(Plan plan, Rig rig, Balancer balancer) {
    this.plan = plan;
    this.rig = rig;
    this.balancer = balancer;
  }

  void step(double time) {
    if (time >= (regular + 0.5) * plan.sosEvery() && time <= plan.duration() - LAST_CALL) {
      int member = balancer.forRows(regular++);
      if (member != 0) {
        raise(member, () -> {});
      }
    }
    while (!toAcknowledge.isEmpty() && time >= toAcknowledge.element().time() + REACTION) {
      Accepted call = toAcknowledge.remove();
      if (!balancer.isOut(call.member())) {
        rig.acknowledge(call.member(), call.node(), () -> acknowledged.add(call.node()));
      }
    }
  }

  /** Goes on once the member has answered, either way. */
  void raise(int member, Runnable then) {
    boolean operatorAnswers = ++raised % 2 == 0;
    String node = "chaos-sos-" + raised;
    var sos = Measurement.Sos.getDefaultInstance();
    rig.send(
        member,
        List.of(Measurement.newBuilder().setTime(rig.now()).setNode(node).setSos(sos).build()),
        taken -> {
          if (taken) {
            var call = new Accepted(node, rig.now(), member);
            accepted.add(call);
            signOff(member, node);
            if (operatorAnswers) {
              toAcknowledge.add(call);
            }
          }
          then.run();
        });
  }

  /** A server keeps a silent caller for a day, which under churn would pass for a leak. */
  private void signOff(int member, String node) {
    if (plan.faultsOfKind(FaultKind.Churn.class).findAny().isPresent()) {
      var leave =
          Measurement.newBuilder()
              .setTime(rig.now())
              .setNode(node)
              .setLeave(Measurement.Leave.getDefaultInstance());
      rig.send(member, List.of(leave.build()), taken -> {});
    }
  }

  /** Asks every member that is in service what it has kept. */
  List<SosRecord> audit() {
    Map<Integer, Map<String, Boolean>> kept = new TreeMap<>();
    balancer.inService().forEach(member -> kept.put(member, rig.calls(member)));
    List<SosRecord> calls = new ArrayList<>();
    for (Accepted call : accepted) {
      boolean answered = acknowledged.contains(call.node());
      List<Integer> missingAt = new ArrayList<>();
      kept.forEach(
          (member, listed) -> {
            Boolean copy = listed.get(call.node());
            if (copy == null || (answered && !copy)) {
              missingAt.add(member);
            }
          });
      calls.add(new SosRecord(call.node(), call.time(), call.member(), answered, missingAt));
    }
    return calls;
  }
}
