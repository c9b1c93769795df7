package org.swarmloc.runtime.replay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Script;
import org.swarmloc.runtime.wire.ScriptDone;

/** A stretch of the log, as a script for each entity that it concerns. */
final class Round {
  private final Map<Address, Script.Builder> scripts = new LinkedHashMap<>();
  private final List<Measurement> rows = new ArrayList<>();

  Map<Address, Script.Builder> scripts() {
    return scripts;
  }

  int size() {
    return rows.size();
  }

  Script.Builder scriptOf(Address entity) {
    return scripts.computeIfAbsent(entity, unused -> Script.newBuilder());
  }

  void deliver(Envelope mail) {
    scriptOf(Address.of(mail)).addMail(mail);
  }

  void add(Measurement row, List<Address> to) {
    var step = Script.Step.newBuilder().setIndex(rows.size()).setRow(row).build();
    to.forEach(entity -> scriptOf(entity).addSteps(step));
    rows.add(row);
  }

  /** Has the peer of a range wait for its offer at this point of the log. */
  void expectOffer(Measurement range, Address peer) {
    scriptOf(peer)
        .addSteps(Script.Step.newBuilder().setMeeting(range.getTime()).setFrom(range.getNode()));
  }

  /** Books every row, in log order. */
  void settle(Collection<ScriptDone> results, ReplayCounts accounts) {
    Outcome[] outcomes = new Outcome[rows.size()];
    Arrays.fill(outcomes, Outcome.USED);
    for (ScriptDone done : results) {
      for (var unused : done.getUnusedList()) {
        outcomes[unused.getIndex()] = Outcome.valueOf(unused.getOutcome());
      }
    }
    for (int i = 0; i < outcomes.length; i++) {
      accounts.settle(rows.get(i), outcomes[i]);
    }
  }
}
