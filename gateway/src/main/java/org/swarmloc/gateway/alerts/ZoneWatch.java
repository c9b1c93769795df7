package org.swarmloc.gateway.alerts;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.swarmloc.protocol.Event;

/** Which zones one node is in. It enters when probably inside, and leaves when clearly outside. */
final class ZoneWatch {
  /** The mass inside at which a node enters: 0.84 standard deviations past a straight edge. */
  static final double ENTER_MASS = 0.8;

  private static final double EXIT_MASS = 0.01;

  /**
   * To leave, a node must also be this far from the zone. Mass alone would not do: a vague node has
   * little of it anywhere, and an honest estimate on an edge has under 1% inside 1% of the time.
   */
  private static final double EXIT_DEVIATIONS = 3;

  private static final double EXIT_METRES = 0.5;

  /** Seconds for which a crossing must hold, so that one wild estimate raises nothing. */
  private static final double DWELL = 1;

  /**
   * An error that persists stays past three deviations for a second now and then; past four, no.
   */
  private static final double PROMPT_EXIT_DEVIATIONS = 4;

  /** Seconds for which an exit must hold that is not so far. */
  private static final double NARROW_EXIT_DWELL = 8;

  /** Hears of a crossing that its zone alerts on. */
  interface Crossings {
    void crossed(Event.Type type, String zone);
  }

  /** Each with the zone's fingerprint. */
  private final Map<String, Integer> inside;

  private Map<String, Double> crossingSince = Map.of();

  ZoneWatch(Map<String, Integer> inside) {
    this.inside = new TreeMap<>(inside);
  }

  Map<String, Integer> inside() {
    return inside;
  }

  /** Says whether {@link #inside} has changed. */
  boolean observe(Spread spread, Regions zones, double now, Crossings out) {
    boolean changed = followRedrawing(spread, zones);
    Map<String, Double> crossing = new TreeMap<>();
    for (String id : inside.keySet()) {
      if (zones.named(id).stream().allMatch(zone -> isClearOf(zone, spread, EXIT_DEVIATIONS))) {
        crossing.put(id, now);
      }
    }
    for (Region zone : zones.near(spread)) {
      if (!inside.containsKey(zone.id()) && zone.mass(spread) >= ENTER_MASS) {
        crossing.put(zone.id(), now);
      }
    }
    crossing.replaceAll((id, since) -> Math.min(since, crossingSince.getOrDefault(id, since)));
    List<String> due = new ArrayList<>(crossing.keySet());
    due.removeIf(id -> now - crossing.getOrDefault(id, now) < dwell(id, spread, zones));
    due.sort(Comparator.comparing(id -> !inside.containsKey(id)));
    for (String id : due) {
      cross(id, zones, out);
      crossing.remove(id);
    }
    crossingSince = crossing;
    return changed || !due.isEmpty();
  }

  /** A crossing that was under way must begin again. */
  void interrupt() {
    crossingSince = Map.of();
  }

  private double dwell(String id, Spread spread, Regions zones) {
    boolean prompt =
        !inside.containsKey(id)
            || zones.named(id).stream()
                .allMatch(it -> isClearOf(it, spread, PROMPT_EXIT_DEVIATIONS));
    return prompt ? DWELL : NARROW_EXIT_DWELL;
  }

  private void cross(String id, Regions zones, Crossings out) {
    if (inside.remove(id) != null) {
      if (zones.named(id).stream().anyMatch(Region::alertsOnExit)) {
        out.crossed(Event.Type.ZONE_EXIT, id);
      }
    } else {
      inside.put(id, zones.fingerprint(id));
      if (zones.named(id).stream().anyMatch(Region::alertsOnEnter)) {
        out.crossed(Event.Type.ZONE_ENTER, id);
      }
    }
  }

  /** A node has not left a zone that was deleted, or moved from under it. */
  private boolean followRedrawing(Spread spread, Regions zones) {
    boolean changed = false;
    for (var entries = inside.entrySet().iterator(); entries.hasNext(); ) {
      var entry = entries.next();
      List<Region> zone = zones.named(entry.getKey());
      int fingerprint = zones.fingerprint(entry.getKey());
      if (zone.isEmpty() || entry.getValue() != fingerprint) {
        changed = true;
        entry.setValue(fingerprint);
        if (zone.stream().allMatch(part -> part.mass(spread) <= EXIT_MASS)) {
          entries.remove();
        }
      }
    }
    return changed;
  }

  private static boolean isClearOf(Region zone, Spread spread, double deviations) {
    return zone.isFarFrom(spread, EXIT_METRES, deviations) && zone.mass(spread) <= EXIT_MASS;
  }
}
