package org.swarmloc.chaos.drive;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.protocol.Measurement;

/**
 * A cluster under test, simulated or real. Times are seconds from the start of the run, in rows and
 * views too, and members count from 1. Answers come on the caller's thread, within {@link
 * #runUntil}.
 */
public interface Rig {
  double now();

  void runUntil(double time);

  /** Does its part of the fault. What befalls the devices is not its part. */
  void begin(FaultKind kind);

  void end(FaultKind kind);

  /** Whether a load balancer would send to it. */
  boolean isReady(int member);

  /** The answer is whether the member accepted the rows. */
  void send(int member, List<Measurement> rows, Consumer<Boolean> answer);

  /** The answer is empty if the member gave none in time. */
  void look(int member, Consumer<Optional<MemberView>> answer);

  /** Acknowledges the node's SOS, and reports back only if the member confirms that. */
  void acknowledge(int member, String node, Runnable confirmed);

  /** The bytes that all members hold for nodes and anchors. It need not answer. */
  void weigh(LongConsumer answer);

  /** The nodes for which the member lists an SOS, with whether it is acknowledged. Waits. */
  Map<String, Boolean> calls(int member);

  /** By anchor or sensor, how many rows the node's filter has used or rejected. Waits. */
  Map<String, Long> rowsTaken(int member, String node);

  /** What has gone wrong that no fault asked for. */
  List<String> failures();
}
