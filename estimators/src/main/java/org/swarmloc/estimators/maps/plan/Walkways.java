package org.swarmloc.estimators.maps.plan;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.WeakHashMap;
import org.swarmloc.estimators.site.Site;

/** Where the plan lets a node be, and move. Immutable, and shared by all nodes of a site. */
public final class Walkways {
  private static final Map<Site, Walkways> BY_SITE =
      Collections.synchronizedMap(new WeakHashMap<>());

  private static final Storey UNDRAWN = new Storey(List.of(), 0);

  private final TreeMap<Integer, Storey> storeys = new TreeMap<>();
  private final Map<Integer, Double> elevations = new TreeMap<>();
  private final List<Integer> floors;

  private Walkways(Site site) {
    floors = site.floors().isEmpty() ? List.of(0) : List.copyOf(site.floors());
    floors.forEach(floor -> storeys.put(floor, new Storey(site.plan(), floor)));
    floors.forEach(floor -> elevations.put(floor, site.elevation(floor)));
  }

  public static Walkways of(Site site) {
    return BY_SITE.computeIfAbsent(site, Walkways::new);
  }

  /** Every floor that the site mentions, ascending; floor 0 if it mentions none. */
  public List<Integer> floors() {
    return floors;
  }

  /** The plan of one floor. A floor that the site does not mention is open everywhere. */
  public Storey on(int floor) {
    return storeys.getOrDefault(floor, UNDRAWN);
  }

  /** The floor above or below; the same one if there is none. */
  public int next(int floor, boolean up) {
    Integer next = up ? storeys.higherKey(floor) : storeys.lowerKey(floor);
    return next == null ? floor : next;
  }

  /** The floor that is nearest to a point some metres above the given one. */
  public int reached(int floor, double rise) {
    double height = elevations.getOrDefault(floor, Double.NaN) + rise;
    int nearest = floor;
    double least = Math.abs(rise);
    for (var other : elevations.entrySet()) {
      if (Math.abs(other.getValue() - height) < least) {
        least = Math.abs(other.getValue() - height);
        nearest = other.getKey();
      }
    }
    return nearest;
  }

  /** Whether the plan rules out any place or move. */
  public boolean constrains() {
    return storeys.values().stream().anyMatch(Storey::constrains);
  }
}
