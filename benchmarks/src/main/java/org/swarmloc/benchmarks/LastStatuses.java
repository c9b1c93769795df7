package org.swarmloc.benchmarks;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.swarmloc.runtime.live.SwarmListener;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.Source;

/** Keeps each node's last status, to show that the filters did the work. */
final class LastStatuses implements SwarmListener {
  private final Map<String, NodeStatus> latest = new ConcurrentHashMap<>();

  @Override
  public void node(NodeStatus status) {
    latest.put(status.getId(), status);
  }

  long placed() {
    return latest.values().stream().filter(NodeStatus::hasEstimate).count();
  }

  /** Of the rows that were either used or refused. */
  double usedShare() {
    double used = sources().mapToLong(Source::getUsed).sum();
    return used / (used + sources().mapToLong(Source::getRejected).sum());
  }

  private Stream<Source> sources() {
    return latest.values().stream()
        .flatMap(it -> Stream.of(it.getSensorsList(), it.getAnchorsList(), it.getPeersList()))
        .flatMap(List::stream);
  }
}
