package org.swarmloc.gateway.rules;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.estimators.site.NodeProfile;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.site.SiteRule;
import org.swarmloc.protocol.Event;
import org.swarmloc.protocol.text.Ids;

/** Raises one event when a node is clearly too far from the nearest of its team. */
final class SeparationWatch implements PairRule {
  /** Seconds for which it must be so, since a crew that passes a door strings out. */
  private static final double HOLD = 3;

  /** The share of the limit within which a node has rejoined its team. */
  private static final double REJOINED = 0.8;

  private final SiteRule.Separation rule;
  private final Site site;
  private final String name;
  private final Breaches breaches;
  private final Map<String, NodeGrid> teams = new HashMap<>();
  private final Map<String, Double> aloneSince = new HashMap<>();

  SeparationWatch(SiteRule.Separation rule, Site site, Breaches breaches) {
    this.rule = rule;
    this.site = site;
    this.breaches = breaches;
    name = Ids.printable("separation " + rule.team() + " " + rule.beyond());
  }

  /** A tag that a crew has dropped is no company. */
  private Optional<NodeGrid> teamOf(NodeProfile node) {
    return node.team()
        .filter(team -> rule.team().equals("*") || rule.team().equalsIgnoreCase(team))
        .filter(team -> node.kind() != NodeKind.ASSET)
        .map(team -> teams.computeIfAbsent(team, it -> new NodeGrid(rule.beyond())));
  }

  @Override
  public void place(TrackedNode node) {
    teamOf(node.profile()).ifPresent(team -> team.put(node));
  }

  @Override
  public void remove(String node) {
    teamOf(site.profile(node)).ifPresent(team -> team.remove(node));
    aloneSince.remove(node);
  }

  @Override
  public void judge(TrackedNode node, double now) {
    NodeGrid team = teamOf(node.profile()).orElse(null);
    if (team == null || !node.own()) {
      return;
    }
    Set<String> announced = breaches.of(name, node.id());
    double limit = rule.beyond() * (announced.isEmpty() ? 1 : REJOINED);
    if (team.anyNear(node, other -> distance(node, other) <= limit)) {
      aloneSince.remove(node.id());
      announced.forEach(other -> breaches.end(name, node.id(), other));
    } else if (announced.isEmpty()
        && Math.abs(now - aloneSince.computeIfAbsent(node.id(), it -> now)) >= HOLD) {
      aloneSince.remove(node.id());
      team.all()
          .filter(other -> !other.id().equals(node.id()) && other.sharesFrameWith(node))
          .min(Comparator.comparingDouble(other -> distance(node, other)))
          .ifPresent(nearest -> announce(node, nearest));
    }
  }

  private void announce(TrackedNode node, TrackedNode nearest) {
    double metres = distance(node, nearest);
    if (metres - Gap.between(node.at(), nearest.at()).along() <= rule.beyond()) {
      return;
    }
    if (breaches.of(name, nearest.id()).contains(node.id())) {
      breaches.beginQuietly(name, node.id(), nearest.id());
    } else {
      breaches.begin(name, node.event(Event.Type.SEPARATION, nearest, metres));
    }
  }

  private double distance(TrackedNode a, TrackedNode b) {
    double east = a.at().getX() - b.at().getX();
    double north = a.at().getY() - b.at().getY();
    double up = Heights.rise(site, a.at(), b.at());
    return Math.sqrt(east * east + north * north + up * up);
  }
}
