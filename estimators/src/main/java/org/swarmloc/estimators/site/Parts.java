package org.swarmloc.estimators.site;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import org.locationtech.jts.geom.Geometry;

/** The values behind the site's interfaces, kept out of the API so that they can gain fields. */
final class Parts {
  private Parts() {}

  record ListedAnchor(
      String id,
      Optional<Position> position,
      OptionalDouble height,
      int floor,
      OptionalDouble power,
      double yaw,
      double pitch,
      double roll)
      implements Anchor {}

  record Profile(
      NodeKind kind,
      double height,
      boolean hasHeight,
      Optional<String> name,
      Optional<String> team,
      Map<String, TagPlacement> tags,
      Map<String, String> attributes,
      boolean standby)
      implements NodeProfile {
    static final Profile UNKNOWN = nameless(NodeKind.UNKNOWN, OptionalDouble.empty());

    static Profile nameless(NodeKind kind, OptionalDouble height) {
      return new Profile(
          kind,
          height.orElse(0),
          height.isPresent(),
          Optional.empty(),
          Optional.empty(),
          Map.of(),
          Map.of(),
          false);
    }
  }

  record FloorArea(Geometry geometry, int floor) implements PlanFeature.Floor {}

  record ObstacleArea(Geometry geometry, int floor) implements PlanFeature.Obstacle {}

  record RackArea(Geometry geometry, int floor, String id, int bays, List<Double> levels)
      implements PlanFeature.Rack {}

  record WallLine(Geometry geometry, int floor, Optional<String> material, OptionalDouble loss)
      implements PlanFeature.Wall {}

  record DoorLine(Geometry geometry, int floor) implements PlanFeature.Door {}

  record StairsArea(Geometry geometry, int floor, List<Integer> floors)
      implements PlanFeature.Stairs {}

  record RoomArea(Geometry geometry, int floor, String id) implements PlanFeature.Room {}

  record ZoneArea(
      Geometry geometry,
      int floor,
      String id,
      boolean alertsOnEnter,
      boolean alertsOnExit,
      List<String> alertsFor,
      OptionalDouble dwell,
      boolean standby)
      implements PlanFeature.Zone {}

  record ProximityRule(String first, String second, double within) implements SiteRule.Proximity {}

  record SeparationRule(String team, double beyond) implements SiteRule.Separation {}

  record ThresholdRule(String name, OptionalDouble below, OptionalDouble above)
      implements SiteRule.Threshold {}

  /** Everything in a site but its frame. */
  record Contents(
      Map<String, Anchor> anchors,
      List<PlanFeature> plan,
      NavigableMap<Integer, Double> elevations,
      Map<String, NodeProfile> nodes,
      NodeProfile unlisted,
      List<SiteRule> rules) {}
}
