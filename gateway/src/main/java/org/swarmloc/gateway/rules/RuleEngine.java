package org.swarmloc.gateway.rules;

import java.util.ArrayList;
import java.util.List;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.site.SiteRule;

/** Judges one site's rules on distances, as its nodes move. For one thread. */
public final class RuleEngine {
  /** Seconds for which a breach outlasts the silence of its other node. */
  static final double PATIENCE = 30;

  private final List<PairRule> rules = new ArrayList<>();

  public RuleEngine(Site site, Breaches breaches) {
    for (SiteRule rule : site.rules().stream().distinct().toList()) {
      if (rule instanceof SiteRule.Proximity proximity) {
        rules.add(new ProximityWatch(proximity, breaches));
      } else if (rule instanceof SiteRule.Separation separation) {
        rules.add(new SeparationWatch(separation, site, breaches));
      }
    }
  }

  /**
   * Takes what has changed since the last call.
   *
   * @param silent the nodes whose place is no longer known
   */
  public void update(List<TrackedNode> moved, List<String> silent, double now) {
    for (PairRule rule : rules) {
      silent.forEach(rule::remove);
      moved.forEach(rule::place);
      moved.forEach(node -> rule.judge(node, now));
    }
  }
}
