package org.swarmloc.runtime.live;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Checkpoint;
import org.swarmloc.runtime.wire.NodeStatus;

/**
 * The checkpoints that this member keeps, in memory and in the store. The higher revision wins. In
 * a cluster an entity that has been dropped leaves a tombstone, so that an older copy cannot bring
 * it back. Thread-safe.
 */
final class CheckpointReplicas {
  private static final String NODE = "node/";
  private static final String ANCHOR = "anchor/";

  /** The name under which the latest of the tombstones that gave way is stored. */
  private static final String HORIZON = "forgotten";

  private final VersionedStore store;
  private final int maxTombstones;
  private final Map<Address, Checkpoint> latest = new ConcurrentHashMap<>();

  /** The oldest first. */
  private final Set<Address> tombstones = new LinkedHashSet<>();

  private volatile double horizon;

  /**
   * Loads the store. A damaged checkpoint is dropped, and reported with its entity's id.
   *
   * @param maxTombstones 0 for a lone server
   */
  CheckpointReplicas(VersionedStore store, int maxTombstones, BiConsumer<String, String> unusable) {
    this.store = store;
    this.maxTombstones = maxTombstones;
    horizon =
        store
            .take(HORIZON, Checkpoint.parser())
            .map(Checkpoint::getLastHeard)
            .orElse(Double.NEGATIVE_INFINITY);
    for (String name : store.names()) {
      if (name.startsWith(NODE) || name.startsWith(ANCHOR)) {
        String id = name.substring(name.indexOf('/') + 1);
        store
            .take(name, Checkpoint.parser(), cause -> unusable.accept(id, cause))
            .ifPresent(this::load);
      }
    }
  }

  /** Its next owner may have gone on with it. Release 1's revisions are mere counts. */
  private void load(Checkpoint stored) {
    long revision = Math.max(stored.getRevision(), leastRevision(stored.getLastHeard()));
    index(stored.toBuilder().setWhole(false).setRevision(revision).build());
  }

  static long leastRevision(double lastHeard) {
    return (long) Math.max(0, 1e6 * lastHeard);
  }

  static boolean isTombstone(Checkpoint checkpoint) {
    return !checkpoint.hasNode() && !checkpoint.hasAnchor();
  }

  Optional<Checkpoint> get(Address entity) {
    return Optional.ofNullable(latest.get(entity));
  }

  List<Checkpoint> all() {
    return List.copyOf(latest.values());
  }

  /** A node that was last heard by then may have been forgotten, though it has no tombstone. */
  double horizon() {
    return horizon;
  }

  /** Takes a checkpoint from the entity, which runs here. */
  void put(Checkpoint checkpoint) {
    store.put(nameOf(Address.of(checkpoint)), checkpoint);
    index(toKeep(checkpoint));
  }

  /** Takes another member's copy if it is newer, and says whether it was. */
  synchronized boolean putIfNewer(Checkpoint copy) {
    Checkpoint own = latest.get(Address.of(copy));
    boolean newer = own == null || copy.getRevision() > own.getRevision();
    if (newer) {
      put(copy);
    }
    return newer;
  }

  /** Gives up a copy that others now keep, unless a newer one has come. */
  synchronized void drop(Checkpoint copy) {
    if (latest.remove(Address.of(copy), copy)) {
      store.delete(nameOf(Address.of(copy)));
    }
  }

  /**
   * A lone server's node stays where it runs, so a second copy of its filter would never be read.
   */
  private Checkpoint toKeep(Checkpoint checkpoint) {
    boolean running =
        checkpoint.hasNode()
            && !checkpoint.getWhole()
            && checkpoint.getNode().getStatus().getPresence() == NodeStatus.Presence.PRESENT;
    return maxTombstones == 0 && running
        ? checkpoint.toBuilder().setNode(checkpoint.getNode().toBuilder().clearFilter()).build()
        : checkpoint;
  }

  private synchronized void index(Checkpoint checkpoint) {
    Address entity = Address.of(checkpoint);
    latest.put(entity, checkpoint);
    tombstones.remove(entity);
    if (isTombstone(checkpoint) && tombstones.add(entity) && tombstones.size() > maxTombstones) {
      Address oldest = tombstones.iterator().next();
      tombstones.remove(oldest);
      Checkpoint last = latest.remove(oldest);
      store.delete(nameOf(oldest));
      if (maxTombstones > 0
          && last != null
          && last.getForgotten()
          && last.getLastHeard() > horizon) {
        horizon = last.getLastHeard();
        store.put(HORIZON, last);
      }
    }
  }

  private static String nameOf(Address entity) {
    return (entity.isAnchor() ? ANCHOR : NODE) + entity.id();
  }
}
