package org.swarmloc.gateway.rules;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.site.SiteRule;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;
import org.swarmloc.protocol.text.Ids;

/** Raises one event when two nodes are probably too close, and no other until they have parted. */
final class ProximityWatch implements PairRule {
  /** Metres by which antennas on one floor differ in height, as a truck's roof and a belt do. */
  private static final double MOUNTING = 1.5;

  /** To part, two must be this far beyond the limit, in metres, and so many deviations more. */
  private static final double PARTING_METRES = 1;

  private static final double PARTING_DEVIATIONS = 3;

  /** Seconds for which they must stay so, lest one wild estimate bring a second alert. */
  private static final double PARTING_SECONDS = 1;

  private final SiteRule.Proximity rule;
  private final String name;
  private final Breaches breaches;
  private final NodeGrid firsts;
  private final NodeGrid seconds;
  private final Map<String, Map<String, Double>> partingSince = new HashMap<>();

  ProximityWatch(SiteRule.Proximity rule, Breaches breaches) {
    this.rule = rule;
    this.breaches = breaches;
    name = Ids.printable("proximity " + rule.first() + " " + rule.second() + " " + rule.within());
    firsts = new NodeGrid(rule.within());
    seconds = new NodeGrid(rule.within());
  }

  @Override
  public void place(TrackedNode node) {
    if (node.profile().belongsTo(rule.first())) {
      firsts.put(node);
    }
    if (node.profile().belongsTo(rule.second())) {
      seconds.put(node);
    }
  }

  @Override
  public void remove(String node) {
    firsts.remove(node);
    seconds.remove(node);
    partingSince.remove(node);
  }

  @Override
  public void judge(TrackedNode node, double now) {
    if (node.own() && firsts.get(node.id()) != null) {
      seconds.forEachNear(node, other -> checkMeeting(node, other));
      breaches.of(name, node.id()).forEach(other -> checkParting(node, other, now));
    }
    if (seconds.get(node.id()) != null) {
      firsts.forEachNear(node, other -> checkMeeting(other, node));
    }
  }

  private void checkMeeting(TrackedNode first, TrackedNode second) {
    boolean eitherWay = seconds.get(first.id()) != null && firsts.get(second.id()) != null;
    if (!first.own() || (eitherWay && first.id().compareTo(second.id()) > 0)) {
      return;
    }
    Gap gap = Gap.between(first.at(), second.at());
    if (gap.chanceWithin(radius(first.at(), second.at())) > 0.5
        && !breaches.of(name, first.id()).contains(second.id())) {
      breaches.begin(name, first.event(Event.Type.PROXIMITY, second, gap.metres()));
    }
  }

  /** How close on the level two must be, after the difference in height that is beyond doubt. */
  private double radius(Estimate a, Estimate b) {
    if (a.getFloor() != b.getFloor()) {
      return 0;
    }
    double doubt = 2 * Math.sqrt(a.getCovZz() + b.getCovZz());
    double rise =
        a.hasZ() && b.hasZ() ? Math.max(0, Math.abs(a.getZ() - b.getZ()) - doubt - MOUNTING) : 0;
    return Math.sqrt(Math.max(0, rule.within() * rule.within() - rise * rise));
  }

  private void checkParting(TrackedNode first, String other, double now) {
    Map<String, Double> since = partingSince.computeIfAbsent(first.id(), it -> new HashMap<>(2));
    if (!areApart(first, seconds.get(other))) {
      since.remove(other);
    } else if (Math.abs(now - since.computeIfAbsent(other, it -> now)) >= partingTime(other)) {
      since.remove(other);
      breaches.end(name, first.id(), other);
    }
  }

  /** One that is not being heard may only be slow to return, as after a restart. */
  private double partingTime(String other) {
    return seconds.get(other) == null ? RuleEngine.PATIENCE : PARTING_SECONDS;
  }

  private boolean areApart(TrackedNode first, @Nullable TrackedNode second) {
    if (second == null || !first.sharesFrameWith(second) || radius(first.at(), second.at()) == 0) {
      return true;
    }
    Gap gap = Gap.between(first.at(), second.at());
    return gap.metres() > rule.within() + PARTING_METRES + PARTING_DEVIATIONS * gap.along();
  }
}
