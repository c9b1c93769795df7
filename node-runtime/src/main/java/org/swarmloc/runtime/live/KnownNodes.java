package org.swarmloc.runtime.live;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.swarmloc.runtime.node.NodeMachine;
import org.swarmloc.runtime.wire.NodeStatus;

/**
 * The last status of every node in the swarm, whichever member runs it. Times are Unix seconds.
 * Thread-safe.
 */
final class KnownNodes {
  /** The owner of the nodes that run on this member. */
  static final String HERE = "here";

  private static final String NOBODY = "";

  /** A node that is present gives its status every 5 s. After this many seconds, nobody runs it. */
  private static final double OWNERLESS = 7;

  /** Seconds between attempts to start it. */
  private static final double WAKE_AGAIN = 1;

  /** A node that fell silent more than this many seconds ago has no status left to give. */
  private static final double BYGONE = NodeMachine.SILENCE + 30;

  /** Seconds between the times that the intake is told of a node that is being heard. */
  private static final double ENROL_PERIOD = 4;

  private static final class Entry {
    volatile NodeStatus status;
    volatile String owner = NOBODY;
    volatile double wakeAt;
    volatile double enrolledHeard = Double.NEGATIVE_INFINITY;

    Entry(NodeStatus status) {
      this.status = status;
    }
  }

  private final Map<String, Entry> entries = new ConcurrentHashMap<>();
  private final Set<String> present = ConcurrentHashMap.newKeySet();
  private final Set<String> presentHere = ConcurrentHashMap.newKeySet();
  private final Set<String> changed = ConcurrentHashMap.newKeySet();
  private final Set<String> moved = ConcurrentHashMap.newKeySet();

  static boolean isPresent(NodeStatus status) {
    return status.getPresence() == NodeStatus.Presence.PRESENT;
  }

  Optional<NodeStatus> status(String node) {
    return Optional.ofNullable(entries.get(node)).map(entry -> entry.status);
  }

  List<String> ids() {
    return List.copyOf(entries.keySet());
  }

  boolean isPresentHere(String node) {
    return presentHere.contains(node);
  }

  int presentHere() {
    return presentHere.size();
  }

  /** Takes a status from the member that runs the node. */
  void put(NodeStatus status, String owner, double now) {
    set(status, owner).wakeAt = now + OWNERLESS;
  }

  /** Takes a status at second hand, if it is news, and says whether it was. */
  boolean putIfNewer(NodeStatus status, double wakeAfter) {
    NodeStatus own = status(status.getId()).orElse(null);
    boolean newer =
        own == null
            || status.getLastHeard() > own.getLastHeard()
            || (status.getLastHeard() == own.getLastHeard()
                && isPresent(own)
                && !isPresent(status));
    if (newer) {
      set(status, NOBODY).wakeAt = wakeAfter + OWNERLESS;
    }
    return newer;
  }

  private Entry set(NodeStatus status, String owner) {
    String id = status.getId();
    Entry entry = entries.computeIfAbsent(id, unused -> new Entry(status));
    boolean first = entry.enrolledHeard == Double.NEGATIVE_INFINITY;
    boolean turned = first || entry.status.getPresence() != status.getPresence();
    entry.status = status;
    if (turned || Math.abs(status.getLastHeard() - entry.enrolledHeard) >= ENROL_PERIOD) {
      entry.enrolledHeard = status.getLastHeard();
      changed.add(id);
    }
    if (turned || !owner.equals(entry.owner)) {
      entry.owner = owner;
      include(present, id, isPresent(status));
      include(presentHere, id, isPresent(status) && owner.equals(HERE));
      include(moved, id, isPresent(status) && !owner.equals(HERE) && !owner.equals(NOBODY));
    }
    return entry;
  }

  private static void include(Set<String> set, String id, boolean included) {
    if (included) {
      set.add(id);
    } else {
      set.remove(id);
    }
  }

  /** The node has stopped where it ran, and is to be started at once if it is present. */
  void noteStopped(String node) {
    Entry entry = entries.get(node);
    if (entry != null) {
      entry.owner = NOBODY;
      entry.wakeAt = Double.NEGATIVE_INFINITY;
      presentHere.remove(node);
    }
  }

  void forget(String node) {
    entries.remove(node);
    present.remove(node);
    presentHere.remove(node);
    changed.add(node);
  }

  /**
   * The nodes to send a wake-up. Those that no member seems to run are started by it. Of those that
   * have a new owner, it has this member learn where their shard is: only the oldest member can
   * say, so mail to a shard that was not looked up before that one failed would wait for its
   * successor.
   */
  List<String> takeToWake(double now) {
    List<String> due = take(moved);
    for (String id : present) {
      Entry entry = entries.get(id);
      if (entry != null && entry.wakeAt <= now && now - entry.status.getLastHeard() < BYGONE) {
        due.add(id);
        entry.wakeAt = now + WAKE_AGAIN;
      }
    }
    return due;
  }

  /** Tells the intake of what has changed: those that are forgotten, then the longest silent. */
  void report(Intake intake) {
    List<NodeStatus> statuses = new ArrayList<>();
    take(changed)
        .forEach(id -> status(id).ifPresentOrElse(statuses::add, () -> intake.withdraw(id)));
    statuses.sort(Comparator.comparingDouble(NodeStatus::getLastHeard));
    statuses.forEach(intake::enrol);
  }

  private static List<String> take(Set<String> set) {
    List<String> taken = new ArrayList<>(set);
    taken.forEach(set::remove);
    return taken;
  }
}
