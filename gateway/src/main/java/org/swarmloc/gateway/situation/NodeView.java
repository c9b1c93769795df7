package org.swarmloc.gateway.situation;

import java.util.Optional;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.runtime.wire.NodeStatus;

/**
 * A node's status, and what its silence since then makes of it.
 *
 * @param overdue whether it has been silent for longer than is usual for it
 * @param elsewhere the member that runs the node, unless it is this one
 */
public record NodeView(
    NodeStatus status, Presence presence, boolean overdue, Optional<String> elsewhere) {
  /** Of an id that is no node yet, and so is in no table. */
  public static NodeView ofStranger(NodeStatus status, double now) {
    return new NodeView(status, Presence.of(status, now), false, Optional.empty());
  }

  public String id() {
    return status.getId();
  }

  /** Where a measurement last put it. That, and no prediction, is where to look for it. */
  public Optional<Estimate> measured() {
    return status.hasMeasured() ? Optional.of(status.getMeasured()) : Optional.empty();
  }
}
