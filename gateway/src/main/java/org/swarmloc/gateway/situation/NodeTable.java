package org.swarmloc.gateway.situation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.swarmloc.runtime.wire.NodeStatus;

/**
 * Each node's latest status, in the order of their changes. A reader keeps only the number of the
 * last change that it saw, so it needs no queue, however far it falls behind.
 */
public final class NodeTable {
  /** A reader who has missed more removals than this has to start again. */
  private static final int REMEMBERED_REMOVALS = 10_000;

  /** What changed after some version, up to this one. */
  public record Changes(long version, List<NodeView> nodes, List<String> removed) {}

  private record Entry(long version, NodeView view) {}

  private final Map<String, Entry> byId = new HashMap<>();
  private final NavigableMap<Long, NodeView> byVersion = new TreeMap<>();
  private final NavigableMap<Long, String> removals = new TreeMap<>();
  private long version;
  private long forgottenUpTo;

  /** Gives the status that this one replaces. */
  public Optional<NodeStatus> put(NodeStatus status, double now) {
    return put(status, Optional.empty(), now);
  }

  /** The same, with the member that runs the node, unless it is this one. */
  public synchronized Optional<NodeStatus> put(
      NodeStatus status, Optional<String> elsewhere, double now) {
    version++;
    var view = new NodeView(status, Presence.of(status, now), elsewhere);
    Entry earlier = byId.put(status.getId(), new Entry(version, view));
    if (earlier != null) {
      byVersion.remove(earlier.version());
    }
    byVersion.put(version, view);
    return Optional.ofNullable(earlier).map(it -> it.view().status());
  }

  public synchronized void remove(String id) {
    Entry earlier = byId.remove(id);
    if (earlier != null) {
      byVersion.remove(earlier.version());
      removals.put(++version, id);
      if (removals.size() > REMEMBERED_REMOVALS) {
        forgottenUpTo = removals.pollFirstEntry().getKey();
      }
    }
  }

  /** Counts as changed each node that silence has made stale or gone. */
  public synchronized void age(double now) {
    byVersion.values().stream()
        .filter(view -> view.presence() != Presence.of(view.status(), now))
        .toList()
        .forEach(view -> put(view.status(), view.elsewhere(), now));
  }

  /** Counts every node as changed, for when the site has given them other names or rooms. */
  public synchronized void touchAll(double now) {
    List.copyOf(byVersion.values()).forEach(view -> put(view.status(), view.elsewhere(), now));
  }

  public synchronized Optional<NodeView> get(String id) {
    return Optional.ofNullable(byId.get(id)).map(Entry::view);
  }

  /** In no particular order. */
  public synchronized Changes all() {
    return new Changes(version, new ArrayList<>(byVersion.values()), List.of());
  }

  public List<NodeView> inIdOrder() {
    return all().nodes().stream().sorted(Comparator.comparing(NodeView::id)).toList();
  }

  /** Empty if that can no longer be told. */
  public synchronized Optional<Changes> since(long seen) {
    if (seen < forgottenUpTo) {
      return Optional.empty();
    }
    List<String> removed =
        removals.tailMap(seen, false).values().stream()
            .filter(id -> !byId.containsKey(id))
            .toList();
    return Optional.of(
        new Changes(version, new ArrayList<>(byVersion.tailMap(seen, false).values()), removed));
  }
}
