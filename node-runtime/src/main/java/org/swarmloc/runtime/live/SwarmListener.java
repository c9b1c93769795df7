package org.swarmloc.runtime.live;

import org.swarmloc.protocol.Estimate;
import org.swarmloc.runtime.wire.AnchorStatus;
import org.swarmloc.runtime.wire.NodeStatus;

/**
 * Hears what a live swarm works out.
 *
 * <p>Calls come on the actors' threads: in order for one node, and at the same time for different
 * nodes. They must not block. There is no queue in between, so a slow listener slows the swarm,
 * which then answers {@link Verdict.Overloaded}.
 */
public interface SwarmListener {
  /**
   * Comes after new rows, 20 times a second at most. Without new rows it comes each second, then
   * every 5 s, until the last one says that the node is gone. Its estimate is the current position.
   * This member owns the node, so it is the one to store its track and raise its alerts.
   */
  void node(NodeStatus status);

  /**
   * The status of a node that another member owns. A member that joins is given all the latest.
   *
   * @param owner that member's address; for a node that is gone, its last owner's
   */
  default void nodeElsewhere(NodeStatus status, String owner) {}

  /** Comes about every 5 s for an anchor that is being heard, on every member. */
  default void anchor(AnchorStatus status) {}

  /** A past position, from rows that came too late. It belongs in the track, and nowhere else. */
  default void history(Estimate estimate) {}

  /** A node that was gone has made room for a new one, or has become an anchor. On every member. */
  default void forgotten(String node) {}

  /** A node's filter has failed or its checkpoint is unusable, and it starts again from nothing. */
  default void failed(String node, String cause) {}
}
