package org.swarmloc.gateway.situation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.runtime.wire.NodeStatus;

/**
 * Each node's latest status, in the order of their changes. A reader keeps only the number of the
 * last change that it saw, so it needs no queue, however far it falls behind.
 */
public final class NodeTable {
  /** A reader who has missed more removals than this has to start again. */
  private static final int REMEMBERED_REMOVALS = 10_000;

  /** Seconds by which a stored time may have been rounded. */
  private static final double ROUNDING = 0.02;

  /** Tells whether a node is overdue at a time. */
  public interface Patience {
    boolean isOverdue(NodeStatus status, double now);
  }

  /** What changed after some version, up to this one. */
  public record Changes(long version, List<NodeView> nodes, List<String> removed) {}

  private record Entry(long version, NodeView view) {}

  private final Map<String, Entry> byId = new HashMap<>();
  private final NavigableMap<Long, NodeView> byVersion = new TreeMap<>();
  private final NavigableMap<Long, String> removals = new TreeMap<>();
  private long version;
  private long forgottenUpTo;
  private final Patience patience;

  public NodeTable(Patience patience) {
    this.patience = patience;
  }

  /** Gives the status that this one replaces. */
  public Optional<NodeStatus> put(NodeStatus status, double now) {
    return put(status, Optional.empty(), now);
  }

  /**
   * The same, with the member that runs the node, unless it is this one. What is known never goes
   * back in time, as it would when a node is resumed from an old checkpoint.
   */
  public synchronized Optional<NodeStatus> put(
      NodeStatus status, Optional<String> elsewhere, double now) {
    version++;
    NodeStatus latest =
        get(status.getId()).map(it -> latestOf(it.status(), status, now)).orElse(status);
    var view =
        new NodeView(latest, Presence.of(latest, now), patience.isOverdue(latest, now), elsewhere);
    Entry earlier = byId.put(status.getId(), new Entry(version, view));
    if (earlier != null) {
      byVersion.remove(earlier.version());
    }
    byVersion.put(version, view);
    return Optional.ofNullable(earlier).map(it -> it.view().status());
  }

  /** Takes a stored status, or another member's, if it says more than the one here. */
  synchronized void recall(NodeStatus status, double now) {
    NodeView known = get(status.getId()).orElse(null);
    if (known == null || isLater(status.getLastHeard(), known.status().getLastHeard(), now)) {
      put(status, known == null ? Optional.empty() : known.elsewhere(), now);
    }
  }

  /** Takes a measured place of a known node, if it is later than the one here. */
  synchronized void offerPlace(String id, Estimate at, double now) {
    get(id)
        .filter(it -> isLater(at.getTime(), it.status().getMeasured().getTime(), now))
        .ifPresent(it -> put(it.status().toBuilder().setMeasured(at).build(), it.elsewhere(), now));
  }

  private static NodeStatus latestOf(NodeStatus known, NodeStatus told, double now) {
    if (isLater(known.getLastHeard(), told.getLastHeard(), now)) {
      return known;
    }
    boolean keepsPlace =
        known.hasMeasured()
            && (!told.hasMeasured()
                || isLater(known.getMeasured().getTime(), told.getMeasured().getTime(), now));
    return keepsPlace ? told.toBuilder().setMeasured(known.getMeasured()).build() : told;
  }

  /** A time that lies ahead is from before the clock was set back. */
  private static boolean isLater(double time, double other, double now) {
    return time > other + ROUNDING && time <= now;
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

  /** Counts as changed each node that silence has made stale, overdue or gone. */
  public synchronized void age(double now) {
    byVersion.values().stream()
        .filter(
            view ->
                view.presence() != Presence.of(view.status(), now)
                    || view.overdue() != patience.isOverdue(view.status(), now))
        .toList()
        .forEach(view -> put(view.status(), view.elsewhere(), now));
  }

  /** Counts every node as changed, for when the site has given them other names or rooms. */
  public synchronized void touchAll(double now) {
    List.copyOf(byVersion.values()).forEach(view -> put(view.status(), view.elsewhere(), now));
  }

  /** Counts one node as changed, for when something beside its status has. */
  public synchronized void touch(String id, double now) {
    get(id).ifPresent(view -> put(view.status(), view.elsewhere(), now));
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
