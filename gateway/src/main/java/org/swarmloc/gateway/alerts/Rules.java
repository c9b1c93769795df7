package org.swarmloc.gateway.alerts;

import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Event;

/** What every node is judged by. It is replaced whole when the site changes. */
record Rules(Site site, Regions zones, Regions rooms, AlertSettings settings) {
  static Rules of(Site site, AlertSettings settings) {
    return new Rules(site, Regions.zonesOf(site), Regions.roomsOf(site), settings);
  }

  NodeKind kindOf(String node) {
    return site.profile(node).kind();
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
