package org.swarmloc.gateway.situation;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.alerts.Alerts;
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
  private final Faults faults;
  private final NodeTable nodes = new NodeTable();
  private final Map<String, AnchorStatus> anchors = new ConcurrentHashMap<>();
  private volatile TaggedSite site;
  private volatile List<Link> links = List.of();
  private volatile List<TruePosition> truth = List.of();

  public Situation(Site site, Alerts alerts, DoubleSupplier clock) {
    this.site = TaggedSite.of(site);
    this.alerts = alerts;
    this.clock = clock;
    this.faults = new Faults(clock);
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

  public Faults faults() {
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
}
