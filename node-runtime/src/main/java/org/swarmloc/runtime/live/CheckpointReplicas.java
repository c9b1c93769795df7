package org.swarmloc.runtime.live;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.node.AnchorSummaries;
import org.swarmloc.runtime.node.NodeMachine;
import org.swarmloc.runtime.wire.Checkpoint;
import org.swarmloc.runtime.wire.NodeStatus;

/**
 * The latest checkpoint of every entity in the swarm, whichever member runs it, in memory and in
 * the store. Times are Unix seconds. Thread-safe.
 */
final class CheckpointReplicas {
  private static final String NODE = "node/";
  private static final String ANCHOR = "anchor/";

  /** A node that is present gives its status every 5 s. After this many seconds, nobody runs it. */
  private static final double OWNERLESS = 7;

  /** Seconds between attempts to start it. */
  private static final double WAKE_AGAIN = 1;

  /** A node that fell silent more than this many seconds ago has no status left to give. */
  private static final double BYGONE = NodeMachine.SILENCE + 30;

  private static final Comparator<Checkpoint> AGE =
      Comparator.comparingDouble(Checkpoint::getLastHeard)
          .thenComparingLong(Checkpoint::getRevision);

  private final boolean clustered;
  private final VersionedStore versionedStore;
  private final AnchorSummaries anchorSummaries;
  private final Map<Address, Checkpoint> latest = new ConcurrentHashMap<>();

  /** For each node that is present, when to start it unless there is word of it by then. */
  private final Map<String, Double> wakeAt = new ConcurrentHashMap<>();

  /** Nodes' checkpoints of which the intake has not been told. */
  private final Set<Address> fresh = ConcurrentHashMap.newKeySet();

  /** Loads the store. A damaged checkpoint is dropped, and reported with its entity's id. */
  CheckpointReplicas(
      boolean clustered,
      VersionedStore versionedStore,
      AnchorSummaries anchorSummaries,
      BiConsumer<String, String> unusable) {
    this.clustered = clustered;
    this.versionedStore = versionedStore;
    this.anchorSummaries = anchorSummaries;
    for (String name : versionedStore.names()) {
      if (name.startsWith(NODE) || name.startsWith(ANCHOR)) {
        String id = name.substring(name.indexOf('/') + 1);
        versionedStore
            .take(name, Checkpoint.parser(), cause -> unusable.accept(id, cause))
            // Its next owner may have gone on with it.
            .ifPresent(stored -> index(stored.toBuilder().setWhole(false).build(), 0));
      }
    }
  }

  Optional<Checkpoint> get(Address entity) {
    return Optional.ofNullable(latest.get(entity));
  }

  List<Checkpoint> all() {
    return List.copyOf(latest.values());
  }

  /** Takes a checkpoint from the entity's owner. One with no state removes the last. */
  void put(Checkpoint checkpoint, double now) {
    Address entity = Address.of(checkpoint);
    String name = (entity.isAnchor() ? ANCHOR : NODE) + entity.id();
    if (checkpoint.hasNode() || checkpoint.hasAnchor()) {
      index(toKeep(checkpoint), checkpoint.getWhole() ? now : now + OWNERLESS);
      versionedStore.put(name, checkpoint);
    } else {
      latest.remove(entity);
      versionedStore.delete(name);
    }
  }

  /**
   * A lone server's node stays where it runs, so a second copy of its filter would never be read.
   */
  private Checkpoint toKeep(Checkpoint checkpoint) {
    if (clustered || !checkpoint.hasNode() || checkpoint.getWhole() || !isPresent(checkpoint)) {
      return checkpoint;
    }
    return checkpoint.toBuilder().setNode(checkpoint.getNode().toBuilder().clearFilter()).build();
  }

  /** Takes another member's copy if it is newer, and says whether it was. */
  boolean putIfNewer(Checkpoint copy, double now) {
    Checkpoint own = latest.get(Address.of(copy));
    boolean newer = own == null || AGE.compare(copy, own) > 0;
    if (newer) {
      put(copy, now);
    }
    return newer;
  }

  private void index(Checkpoint checkpoint, double due) {
    Address entity = Address.of(checkpoint);
    latest.put(entity, checkpoint);
    if (checkpoint.hasAnchor()) {
      anchorSummaries.pin(checkpoint.getAnchor().getStatus());
    } else {
      fresh.add(entity);
      wakeAt.put(entity.id(), due);
    }
  }

  /** Some member has just given the node's status. */
  void noteRunning(String node, double now) {
    wakeAt.replace(node, now + OWNERLESS);
  }

  /** The nodes that are present, and that no member seems to run. */
  List<Address> ownerless(double now) {
    List<Address> due = new ArrayList<>();
    wakeAt.forEach(
        (id, time) -> {
          if (time > now) {
            return;
          }
          Checkpoint last = latest.get(Address.node(id));
          if (last != null && isPresent(last) && now - last.getLastHeard() < BYGONE) {
            due.add(Address.node(id));
            wakeAt.replace(id, time, now + WAKE_AGAIN);
          } else {
            wakeAt.remove(id, time);
          }
        });
    return due;
  }

  /** The nodes' checkpoints that have come since the last call, the longest silent first. */
  List<Checkpoint> takeFresh() {
    List<Checkpoint> taken = new ArrayList<>();
    for (Address entity : List.copyOf(fresh)) {
      fresh.remove(entity);
      get(entity).ifPresent(taken::add);
    }
    taken.sort(AGE);
    return taken;
  }

  static boolean isPresent(Checkpoint checkpoint) {
    return checkpoint.getNode().getStatus().getPresence() == NodeStatus.Presence.PRESENT;
  }
}
