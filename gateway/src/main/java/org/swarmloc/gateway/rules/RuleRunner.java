package org.swarmloc.gateway.rules;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.situation.NodeTable;
import org.swarmloc.gateway.situation.NodeView;
import org.swarmloc.gateway.situation.Presence;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.situation.TaggedSite;
import org.swarmloc.protocol.Estimate;

/** Feeds the rules with each node that has changed, away from the filters' threads. */
public final class RuleRunner {
  /** How often to call {@link #tick}. A forklift covers half a metre in that time. */
  public static final Duration PERIOD = Duration.ofMillis(100);

  /** Seconds after which a measured place no longer says where a node is. */
  private static final double STALE = 10;

  private final Situation situation;
  private final Breaches breaches;
  private String siteTag = "";
  private RuleEngine engine;
  private long version;

  public RuleRunner(Situation situation, Breaches breaches) {
    this.situation = situation;
    this.breaches = breaches;
    engine = new RuleEngine(Site.empty(), breaches);
  }

  /** For one thread. */
  public void tick() {
    TaggedSite site = situation.site();
    if (site.site().rules().isEmpty()) {
      siteTag = site.tag();
      return;
    }
    Optional<NodeTable.Changes> since =
        situation.nodes().since(version).filter(it -> site.tag().equals(siteTag));
    if (since.isEmpty()) {
      siteTag = site.tag();
      engine = new RuleEngine(site.site(), breaches);
    }
    NodeTable.Changes changes = since.orElseGet(situation.nodes()::all);
    version = changes.version();
    double now = situation.now();
    List<TrackedNode> moved = new ArrayList<>(changes.nodes().size());
    List<String> silent = new ArrayList<>(changes.removed());
    for (NodeView node : changes.nodes()) {
      Estimate at = node.status().getMeasured();
      if (node.presence() == Presence.LIVE
          && node.status().hasMeasured()
          && now - at.getTime() < STALE) {
        moved.add(
            new TrackedNode(
                node.id(), at, site.site().profile(node.id()), node.elsewhere().isEmpty()));
      } else {
        silent.add(node.id());
      }
    }
    engine.update(moved, silent, now);
  }
}
