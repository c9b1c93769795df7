package org.swarmloc.gateway.situation;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.alerts.Alerts;
import org.swarmloc.gateway.alerts.RollCall;
import org.swarmloc.gateway.alerts.memory.WatchMemory;
import org.swarmloc.runtime.wire.AnchorStatus;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.Source;

/** The present as this member shows it, all in memory: reading it never waits. Thread-safe. */
public final class Situation {
  /** Seconds since its last use for which a link counts as in use. */
  public static final double LINK_LIFE = 5;

  /** Two nodes that range to each other, in id order. */
  public record Link(String first, String second) {}

  private final DoubleSupplier clock;
  private final Alerts alerts;
  private final ServerFaults faults;
  private final NodeTable nodes;
  private final Map<String, AnchorStatus> anchors = new ConcurrentHashMap<>();
  private volatile TaggedSite site;
  private volatile List<Link> links = List.of();
  private volatile List<TruePosition> truth = List.of();

  public Situation(Site site, Alerts alerts, DoubleSupplier clock) {
    this.site = TaggedSite.of(site);
    this.alerts = alerts;
    this.nodes = new NodeTable(alerts::isOverdue);
    this.clock = clock;
    this.faults = new ServerFaults(clock);
  }

  /** In Unix seconds. */
  public double now() {
    return clock.getAsDouble();
  }

  public NodeTable nodes() {
    return nodes;
  }

  public Alerts alerts() {
    return alerts;
  }

  public ServerFaults faults() {
    return faults;
  }

  public TaggedSite site() {
    return site;
  }

  void changeSite(Site changed) {
    alerts.changeSite(changed);
    site = TaggedSite.of(changed);
    anchors.keySet().removeIf(id -> changed.anchor(id).isEmpty());
    changed.anchors().stream()
        .filter(anchor -> anchor.position().isPresent())
        .forEach(anchor -> nodes.remove(anchor.id()));
    nodes.touchAll(now());
  }

  /** Who is where, from the same statuses as the list of nodes. */
  public RollCall rollCall() {
    return alerts.rollCall(nodes.all().nodes().stream().map(NodeView::status).toList(), now());
  }

  /** Takes what another member, or an earlier run, knows of a node. */
  public void learn(String node, WatchMemory memory) {
    alerts.learn(node, memory);
    var status = NodeStatus.newBuilder().setId(node).setLastHeard(memory.getLastHeard());
    status.setRhythm(memory.getRhythm());
    if (memory.getPresence() == WatchMemory.Presence.LEFT) {
      status.setPresence(NodeStatus.Presence.LEFT);
    }
    if (memory.hasMeasured()) {
      status.setMeasured(memory.getMeasured());
    }
    if (memory.getLastHeard() > 0) {
      recall(status);
    }
  }

  /** Shows a node of which no running life speaks, at its measured place if it has one. */
  void recall(NodeStatus.Builder status) {
    if (status.hasMeasured()) {
      status.setEstimate(status.getMeasured());
    } else {
      status.setReason("no measurement has placed it");
    }
    if (site.site().anchor(status.getId()).flatMap(Anchor::position).isEmpty()) {
      nodes.recall(status.build(), now());
    }
  }

  public Optional<AnchorStatus> anchor(String id) {
    return Optional.ofNullable(anchors.get(id));
  }

  void putAnchor(AnchorStatus status) {
    anchors.put(status.getId(), status);
  }

  /** As of the last {@link #tick}. */
  public List<Link> links() {
    return links;
  }

  public List<TruePosition> truth() {
    return truth;
  }

  public void showTruth(List<TruePosition> positions) {
    truth = List.copyOf(positions);
  }

  /** Works out what the mere passing of time has changed. */
  public void tick() {
    double now = now();
    nodes.age(now);
    alerts.tick(now);
    var inUse = new TreeSet<>(Comparator.comparing(Link::first).thenComparing(Link::second));
    for (NodeView node : nodes.all().nodes()) {
      NodeStatus status = node.status();
      for (Source peer : status.getPeersList()) {
        if (peer.hasLastUsed() && now - peer.getLastUsed() <= LINK_LIFE) {
          boolean first = node.id().compareTo(peer.getId()) < 0;
          inUse.add(first ? new Link(node.id(), peer.getId()) : new Link(peer.getId(), node.id()));
        }
      }
    }
    links = List.copyOf(inUse);
  }

  /** Whether the site lists a node, or it has been heard. */
  public boolean knows(String node) {
    return nodes.get(node).isPresent() || site.site().listedNodes().contains(node);
  }

  /** The people whom the site lists and who have not been heard, in id order. */
  public List<String> missingPeople() {
    Site listed = site.site();
    return listed.listedNodes().stream()
        .filter(id -> listed.profile(id).kind() == NodeKind.PERSON && nodes.get(id).isEmpty())
        .sorted()
        .toList();
  }
}
