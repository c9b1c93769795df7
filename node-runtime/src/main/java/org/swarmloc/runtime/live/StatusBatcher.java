package org.swarmloc.runtime.live;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.swarmloc.runtime.wire.AnchorStatus;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.Source;
import org.swarmloc.runtime.wire.StatusBatch;

/**
 * Gathers the latest statuses of this member's entities for all the others. Most of a node's status
 * is its sources, and a row changes one, so the rest are left out. Thread-safe.
 */
final class StatusBatcher {
  /** A batch is closed once it is this long. */
  private static final int PAGE_BYTES = 1 << 20;

  /** Seconds between a node's whole statuses, which make up for any change that a member missed. */
  private static final double WHOLE_PERIOD = 5;

  private record Sent(NodeStatus status, double wholeAt) {}

  private final Map<String, NodeStatus> nodes = new LinkedHashMap<>();
  private final Map<String, AnchorStatus> anchors = new LinkedHashMap<>();
  private final Map<String, Sent> sent = new HashMap<>();

  synchronized void add(NodeStatus status) {
    nodes.put(status.getId(), status);
  }

  synchronized void add(AnchorStatus status) {
    anchors.put(status.getId(), status);
  }

  /** The node is forgotten, and so is any status of it that is still to be sent. */
  synchronized void forget(String node) {
    nodes.remove(node);
    sent.remove(node);
  }

  /** The node's next status from here will follow another member's. */
  synchronized void noteStopped(String node) {
    sent.remove(node);
  }

  /** What has gathered since the last call. */
  synchronized List<StatusBatch> take(double now) {
    List<StatusBatch> pages = new ArrayList<>();
    var page = StatusBatch.newBuilder().addAllAnchors(anchors.values());
    int bytes = 0;
    for (NodeStatus status : nodes.values()) {
      if (bytes > PAGE_BYTES) {
        pages.add(page.build());
        page.clear();
        bytes = 0;
      }
      bytes += encode(status, now, page).getSerializedSize();
    }
    if (!nodes.isEmpty() || !anchors.isEmpty()) {
      pages.add(page.build());
    }
    nodes.clear();
    anchors.clear();
    return pages;
  }

  private NodeStatus encode(NodeStatus status, double now, StatusBatch.Builder page) {
    Sent last = sent.remove(status.getId());
    if (!KnownNodes.isPresent(status)) {
      page.addNodes(status);
      return status;
    }
    if (last == null
        || Math.abs(now - last.wholeAt()) >= WHOLE_PERIOD
        || !haveSameSources(last.status(), status)) {
      sent.put(status.getId(), new Sent(status, now));
      page.addNodes(status);
      return status;
    }
    NodeStatus before = last.status();
    sent.put(status.getId(), new Sent(status, last.wholeAt()));
    NodeStatus change =
        withSources(
            status,
            changed(before.getSensorsList(), status.getSensorsList()),
            changed(before.getAnchorsList(), status.getAnchorsList()),
            changed(before.getPeersList(), status.getPeersList()));
    page.addChanges(change);
    return change;
  }

  /** The whole status, from the one before and the change. */
  static NodeStatus apply(NodeStatus before, NodeStatus change) {
    return before.getLife() != change.getLife()
        ? change
        : withSources(
            change,
            merged(before.getSensorsList(), change.getSensorsList()),
            merged(before.getAnchorsList(), change.getAnchorsList()),
            merged(before.getPeersList(), change.getPeersList()));
  }

  private static NodeStatus withSources(
      NodeStatus status,
      Collection<Source> sensors,
      Collection<Source> anchors,
      Collection<Source> peers) {
    return status.toBuilder()
        .clearSensors()
        .addAllSensors(sensors)
        .clearAnchors()
        .addAllAnchors(anchors)
        .clearPeers()
        .addAllPeers(peers)
        .build();
  }

  private static boolean haveSameSources(NodeStatus a, NodeStatus b) {
    return a.getLife() == b.getLife()
        && haveSameIds(a.getSensorsList(), b.getSensorsList())
        && haveSameIds(a.getAnchorsList(), b.getAnchorsList())
        && haveSameIds(a.getPeersList(), b.getPeersList());
  }

  private static boolean haveSameIds(List<Source> a, List<Source> b) {
    boolean same = a.size() == b.size();
    for (int i = 0; same && i < a.size(); i++) {
      same = a.get(i).getId().equals(b.get(i).getId());
    }
    return same;
  }

  private static List<Source> changed(List<Source> before, List<Source> after) {
    List<Source> changed = new ArrayList<>(2);
    for (int i = 0; i < after.size(); i++) {
      if (!after.get(i).equals(before.get(i))) {
        changed.add(after.get(i));
      }
    }
    return changed;
  }

  private static Collection<Source> merged(List<Source> before, List<Source> changed) {
    if (changed.isEmpty()) {
      return before;
    }
    Map<String, Source> all = new LinkedHashMap<>();
    before.forEach(source -> all.put(source.getId(), source));
    changed.forEach(source -> all.put(source.getId(), source));
    return all.values();
  }
}
