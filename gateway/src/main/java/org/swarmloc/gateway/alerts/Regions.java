package org.swarmloc.gateway.alerts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Site;

/** The zones or the rooms of a site, in a spatial index for each floor. Immutable. */
final class Regions {
  private record Key(String id, int floor) {}

  private final List<Region> all = new ArrayList<>();
  private final Map<String, List<Region>> byId = new HashMap<>();
  private final Map<Integer, STRtree> byFloor = new HashMap<>();

  private <T extends PlanFeature> Regions(List<T> parts, Function<T, String> id) {
    Map<Key, List<PlanFeature>> groups = new LinkedHashMap<>();
    for (T part : parts) {
      groups
          .computeIfAbsent(new Key(id.apply(part), part.floor()), key -> new ArrayList<>())
          .add(part);
    }
    groups.forEach((key, group) -> all.add(new Region(key.id(), group)));
    for (Region region : all) {
      byId.computeIfAbsent(region.id(), key -> new ArrayList<>()).add(region);
      byFloor.computeIfAbsent(region.floor(), key -> new STRtree()).insert(region.bounds(), region);
    }
    byFloor.values().forEach(STRtree::build);
  }

  static Regions zonesOf(Site site) {
    return new Regions(site.plan(PlanFeature.Zone.class), PlanFeature.Zone::id);
  }

  static Regions roomsOf(Site site) {
    return new Regions(site.plan(PlanFeature.Room.class), PlanFeature.Room::id);
  }

  /** In the order of the site. */
  List<Region> all() {
    return all;
  }

  /** One for each floor that the id is on. */
  List<Region> named(String id) {
    return byId.getOrDefault(id, List.of());
  }

  int fingerprint(String id) {
    int sum = 0;
    for (Region region : named(id)) {
      sum += region.fingerprint();
    }
    return sum;
  }

  /** Those that may hold any of a node's mass. */
  List<Region> near(PositionGaussian spread) {
    return near(spread, 0);
  }

  /** The same, and those within a margin of that, in metres. */
  List<Region> near(PositionGaussian spread, double margin) {
    Envelope reach = spread.reach();
    reach.expandBy(margin);
    List<Region> found = new ArrayList<>();
    STRtree index = byFloor.get(spread.floor());
    if (index != null) {
      index.query(reach, item -> found.add((Region) item));
    }
    return found;
  }
}
