package org.swarmloc.gateway.situation;

import org.swarmloc.runtime.wire.NodeStatus;

/** A node's status, and what its silence since then makes of it. */
public record NodeView(NodeStatus status, Presence presence) {
  public String id() {
    return status.getId();
  }
}
