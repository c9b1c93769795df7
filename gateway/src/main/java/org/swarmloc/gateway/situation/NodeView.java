package org.swarmloc.gateway.situation;

import java.util.Optional;
import org.swarmloc.runtime.wire.NodeStatus;

/**
 * A node's status, and what its silence since then makes of it.
 *
 * @param elsewhere the member that runs the node, unless it is this one
 */
public record NodeView(NodeStatus status, Presence presence, Optional<String> elsewhere) {
  public String id() {
    return status.getId();
  }
}
