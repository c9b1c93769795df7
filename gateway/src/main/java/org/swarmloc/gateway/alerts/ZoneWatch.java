package org.swarmloc.gateway.alerts;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.Event;

/** Which zones one node is in. It enters when probably inside, and leaves when clearly outside. */
final class ZoneWatch {
  /** The mass inside at which a node enters: 0.84 standard deviations past a straight edge. */
  static final double ENTER_MASS = 0.8;

  static final double EXIT_MASS = 0.01;

  /**
   * To leave, a node must also be this far from the zone. Mass alone would not do: a vague node has
   * little of it anywhere, and an honest estimate on an edge has under 1% inside 1% of the time.
   */
  static final double EXIT_DEVIATIONS = 3;

  static final double EXIT_METRES = 0.5;

  /** Seconds for which a crossing must hold, so that one wild estimate raises nothing. */
  private static final double DWELL = 1;

  /**
   * An error that persists stays past three deviations for a second now and then; past four, no.
   */
  private static final double PROMPT_EXIT_DEVIATIONS = 4;

  /** Seconds for which an exit must hold that is not so far. */
  private static final double NARROW_EXIT_DWELL = 8;

  /** Hears of each crossing. */
  interface Crossings {
    /**
     * Called once the crossing has held long enough.
     *
     * @param moved false if the node may have been inside ever since it was first seen, or since
     *     the zone was drawn
     */
    void crossed(Event.Type type, String zone, boolean moved);
  }

  /** Each with the zone's fingerprint. */
  private final Map<String, Integer> inside;

  private Map<String, Double> crossingSince = Map.of();

  /** The zones that the node has not yet been seen clear of. */
  private final Set<String> neverClear = new HashSet<>();

  private @Nullable Regions judgedBy;
  private @Nullable PositionGaussian previous;

  /** The estimate, if any, is the last one before those that will be observed. */
  ZoneWatch(Map<String, Integer> inside, @Nullable PositionGaussian previous) {
    this.previous = previous;
    this.inside = new TreeMap<>(inside);
  }

  Map<String, Integer> inside() {
    return inside;
  }

  /** Says whether {@link #inside} has changed. */
  boolean observe(PositionGaussian spread, Regions zones, double now, Crossings out) {
    boolean changed = !zones.equals(judgedBy) && followRedrawing(spread, zones);
    previous = spread;
    neverClear.removeIf(id -> isClearOf(zones.named(id), spread, EXIT_DEVIATIONS));
    Map<String, Double> crossing = new TreeMap<>();
    for (String id : inside.keySet()) {
      if (isClearOf(zones.named(id), spread, EXIT_DEVIATIONS)) {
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

  private double dwell(String id, PositionGaussian spread, Regions zones) {
    boolean prompt =
        !inside.containsKey(id) || isClearOf(zones.named(id), spread, PROMPT_EXIT_DEVIATIONS);
    return prompt ? DWELL : NARROW_EXIT_DWELL;
  }

  private void cross(String id, Regions zones, Crossings out) {
    if (inside.remove(id) != null) {
      out.crossed(Event.Type.ZONE_EXIT, id, true);
    } else {
      inside.put(id, zones.fingerprint(id));
      out.crossed(Event.Type.ZONE_ENTER, id, !neverClear.remove(id));
    }
  }

  /** A node has not left a zone that was deleted or moved, nor entered one that was renamed. */
  private boolean followRedrawing(PositionGaussian spread, Regions zones) {
    Map<String, Integer> before = Map.copyOf(inside);
    Set<Integer> orphans = new HashSet<>();
    before.forEach(
        (id, fingerprint) -> {
          List<Region> zone = zones.named(id);
          if (zone.isEmpty() || fingerprint != zones.fingerprint(id)) {
            orphans.add(fingerprint);
            inside.put(id, zones.fingerprint(id));
            if (zone.stream().allMatch(part -> part.mass(spread) <= EXIT_MASS)) {
              inside.remove(id);
            }
          }
        });
    for (Region zone : orphans.isEmpty() ? List.<Region>of() : zones.all()) {
      if (orphans.contains(zones.fingerprint(zone.id()))) {
        inside.put(zone.id(), zones.fingerprint(zone.id()));
      }
    }
    for (Region zone : zones.near(previous == null ? spread : previous)) {
      if (!isClearOf(List.of(zone), previous == null ? spread : previous, EXIT_DEVIATIONS)
          && (judgedBy == null
              || judgedBy.fingerprint(zone.id()) != zones.fingerprint(zone.id()))) {
        neverClear.add(zone.id());
      }
    }
    judgedBy = zones;
    return !inside.equals(before);
  }

  private static boolean isClearOf(List<Region> zone, PositionGaussian spread, double deviations) {
    return zone.stream()
        .allMatch(
            it -> it.isFarFrom(spread, EXIT_METRES, deviations) && it.mass(spread) <= EXIT_MASS);
  }
}
