package org.swarmloc.chaos.drive;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.swarmloc.runtime.node.NodeMachine;

/** For each device, the latest row whose effect should show. A row that the air lost is not one. */
final class ExpectedRows {
  private final double allowance;
  private final Map<String, Deque<Double>> sent = new HashMap<>();

  /** A row is due so many seconds after it was measured. */
  ExpectedRows(double allowance) {
    this.allowance = allowance;
  }

  void sent(String device, double time) {
    sent.computeIfAbsent(device, it -> new ArrayDeque<>()).add(time);
  }

  void left(String device) {
    sent.remove(device);
  }

  /** Empty if the device is not live. Ask in time order. */
  OptionalDouble at(String device, double time) {
    Deque<Double> times = sent.get(device);
    if (times == null || times.element() > time - allowance) {
      return OptionalDouble.empty();
    }
    double due = times.remove();
    while (!times.isEmpty() && times.element() <= time - allowance) {
      due = times.remove();
    }
    times.addFirst(due);
    // Half of the silence after which a node is gone, to stay clear of that edge.
    return time - due > NodeMachine.SILENCE / 2 ? OptionalDouble.empty() : OptionalDouble.of(due);
  }
}
