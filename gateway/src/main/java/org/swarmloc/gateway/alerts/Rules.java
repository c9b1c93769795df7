package org.swarmloc.gateway.alerts;

import java.util.function.Predicate;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.estimators.site.NodeProfile;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Event;

/** What every node is judged by. It is replaced whole when the site changes. */
record Rules(Site site, Regions zones, Regions rooms, AlertSettings settings) {
  /** Seconds of silence before any node is overdue: until then it is live. */
  private static final double LEAST_PATIENCE = 10;

  /** Usual gaps before a node is overdue, so that it may miss one report. */
  private static final double GAPS_ALLOWED = 2.5;

  /** Seconds before an asset is lost at the soonest: when the swarm itself gives a node up. */
  private static final double ASSET_SILENCE = 120;

  static Rules of(Site site, AlertSettings settings) {
    return new Rules(site, Regions.zonesOf(site), Regions.roomsOf(site), settings);
  }

  NodeKind kindOf(String node) {
    return site.profile(node).kind();
  }

  /** The seconds of silence after which a node is overdue. The rhythm is 0 if it is not known. */
  double overdueAfter(String node, double rhythm) {
    double own = Math.max(LEAST_PATIENCE, GAPS_ALLOWED * rhythm);
    if (kindOf(node) == NodeKind.ASSET) {
      return rhythm > 0 ? own : ASSET_SILENCE;
    }
    return Math.min(own, settings.lostAfter());
  }

  /** The seconds of silence after which a node is lost. Only an asset's rhythm lengthens that. */
  double lostAfter(String node, double rhythm) {
    return kindOf(node) == NodeKind.ASSET
        ? Math.max(ASSET_SILENCE, overdueAfter(node, rhythm))
        : settings.lostAfter();
  }

  /** Whether the zone asks for an event when this node enters or leaves. */
  boolean reports(Event.Type crossing, String zone, String node) {
    NodeProfile profile = site.profile(node);
    Predicate<PlanFeature.Zone> asks =
        it ->
            it.appliesTo(profile)
                && (crossing == Event.Type.ZONE_ENTER ? it.alertsOnEnter() : it.alertsOnExit());
    return zones.named(zone).stream().anyMatch(part -> part.hasZone(asks));
  }

  /** Whether a node that stays at this place is cause for alarm. */
  boolean mustKeepMoving(String node, PositionGaussian at) {
    NodeProfile profile = site.profile(node);
    return settings.stillAfter() > 0
        && profile.kind() == NodeKind.PERSON
        && !profile.standby()
        && zones.near(at).stream()
            .noneMatch(
                it -> it.hasZone(PlanFeature.Zone::standby) && it.mass(at) > RollCall.LIKELY);
  }

  /** Tags on goods sleep and get buried, so losing one is noted and wakes no one. */
  boolean needsAcknowledging(Event.Type type, String node) {
    return switch (type) {
      case SOS, STILL, ZONE_ENTER, ZONE_EXIT -> true;
      case PROXIMITY, SEPARATION, THRESHOLD, DWELL, UNCONFIRMED -> true;
      case ORDER, CONFIRMED -> false;
      case LOST -> kindOf(node) != NodeKind.ASSET;
      case FLOOR_CHANGE, ANCHOR_VANISHED, ANCHOR_MOVED, ANCHOR_MISREADING -> false;
      case JOINED, LEFT, UNSPECIFIED, UNRECOGNIZED -> false;
    };
  }
}
