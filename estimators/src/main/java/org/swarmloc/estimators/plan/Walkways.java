package org.swarmloc.estimators.plan;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.WeakHashMap;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Site;

/** Where the plan lets a node be, and move. Immutable, and shared by all nodes of a site. */
public final class Walkways {
  private static final Map<Site, Walkways> BY_SITE =
      Collections.synchronizedMap(new WeakHashMap<>());

  private static final Storey UNDRAWN = new Storey(List.of(), 0);

  private final Map<Integer, Storey> storeys = new TreeMap<>();
  private final List<Integer> floors;

  private Walkways(Site site) {
    var named = new TreeSet<Integer>();
    site.plan().forEach(feature -> named.add(feature.floor()));
    site.plan(PlanFeature.Stairs.class).forEach(stairs -> named.addAll(stairs.floors()));
    site.anchors().forEach(anchor -> named.add(anchor.floor()));
    floors = named.isEmpty() ? List.of(0) : List.copyOf(named);
    floors.forEach(floor -> storeys.put(floor, new Storey(site.plan(), floor)));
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

  /** Whether the plan rules out any place or move. */
  public boolean constrains() {
    return storeys.values().stream().anyMatch(Storey::constrains);
  }
}
