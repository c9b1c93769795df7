package org.swarmloc.runtime.live;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.node.RowRouter;
import org.swarmloc.runtime.wire.AnchorStatus;
import org.swarmloc.runtime.wire.Checkpoint;
import org.swarmloc.runtime.wire.NodeStatus;

/**
 * What one member knows of the swarm, from its own entities and from the other members, with the
 * listener that is shown it. Thread-safe.
 *
 * @param running the stages of the entities that run here
 */
record SwarmState(
    EntityEnvironment environment,
    GuardedListener listener,
    CheckpointReplicas replicas,
    KnownNodes nodes,
    Map<Address, CheckpointedStage> running) {

  /** Begins with what the store holds. */
  static SwarmState of(
      EntityEnvironment environment, GuardedListener listener, CheckpointReplicas replicas) {
    var state =
        new SwarmState(
            environment, listener, replicas, new KnownNodes(), new ConcurrentHashMap<>());
    for (Checkpoint stored : replicas.all()) {
      if (stored.hasNode()) {
        state.nodes.putIfNewer(stored.getNode().getStatus(), Double.NEGATIVE_INFINITY);
      } else if (stored.hasAnchor()) {
        state.showAnchor(stored);
      }
    }
    return state;
  }

  /** In Unix seconds. */
  double now() {
    return environment.clock().getAsDouble();
  }

  boolean runsHere(Address entity) {
    return running.containsKey(entity);
  }

  void show(NodeStatus status) {
    nodes.put(status, KnownNodes.HERE, now());
    listener.tell(to -> to.node(status));
  }

  void show(AnchorStatus status) {
    environment.anchorSummaries().pin(status);
    listener.tell(to -> to.anchor(status));
  }

  void showElsewhere(NodeStatus status, String owner) {
    if (!runsHere(Address.node(status.getId()))) {
      nodes.put(status, owner, now());
      listener.tell(to -> to.nodeElsewhere(status, owner));
    }
  }

  void showAnchor(Checkpoint checkpoint) {
    if (RowRouter.isAnchor(environment.site().get(), checkpoint.getId())) {
      show(checkpoint.getAnchor().getStatus());
    }
  }

  void forget(String node) {
    nodes.forget(node);
    listener.tell(to -> to.forgotten(node));
  }
}
