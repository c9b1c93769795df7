package org.swarmloc.chaos.virtual;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.swarmloc.chaos.drive.MemberView;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.runtime.live.SwarmListener;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.Source;

/** Stands in for one member's gateway: the latest status of each node that it has been told of. */
final class StatusTable implements SwarmListener {
  private final Map<String, NodeStatus> statuses = new HashMap<>();
  private final VirtualMachine machine;
  private final Predicate<String> runsHere;

  StatusTable(VirtualMachine machine, Predicate<String> runsHere) {
    this.machine = machine;
    this.runsHere = runsHere;
  }

  @Override
  public void node(NodeStatus status) {
    statuses.put(status.getId(), status);
  }

  @Override
  public void nodeElsewhere(NodeStatus status, String owner) {
    node(status);
  }

  @Override
  public void forgotten(String node) {
    statuses.remove(node);
  }

  @Override
  public void failed(String node, String cause) {
    machine.fail("the filter of " + node + " failed: " + cause);
  }

  Map<String, NodeStatus> statuses() {
    return Map.copyOf(statuses);
  }

  MemberView view(int up, boolean island) {
    Map<String, MemberView.Shown> nodes = new HashMap<>();
    Set<String> hosted = new HashSet<>();
    statuses.forEach(
        (id, status) -> {
          boolean present = status.getPresence() == NodeStatus.Presence.PRESENT;
          Estimate at = status.getEstimate();
          Optional<Estimate> estimate =
              status.hasEstimate() && at.getFrame().isEmpty() && present
                  ? Optional.of(at.toBuilder().setTime(at.getTime() - VirtualMachine.EPOCH).build())
                  : Optional.empty();
          nodes.put(
              id, new MemberView.Shown(status.getLastHeard() - VirtualMachine.EPOCH, estimate));
          if (present && runsHere.test(id)) {
            hosted.add(id);
          }
        });
    return new MemberView(nodes, island, up, hosted);
  }

  Map<String, Long> rowsTaken(String node) {
    NodeStatus status = statuses.getOrDefault(node, NodeStatus.getDefaultInstance());
    return Stream.concat(status.getSensorsList().stream(), status.getAnchorsList().stream())
        .collect(Collectors.toMap(Source::getId, it -> it.getUsed() + it.getRejected(), Long::sum));
  }
}
