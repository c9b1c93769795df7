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
      OptionalDouble power)
      implements Anchor {}

  record Profile(
      NodeKind kind,
      double height,
      Optional<String> name,
      Optional<String> team,
      Map<String, TagPlacement> tags)
      implements NodeProfile {
    static final Profile UNKNOWN =
        new Profile(NodeKind.UNKNOWN, 0, Optional.empty(), Optional.empty(), Map.of());
  }

  record FloorArea(Geometry geometry, int floor) implements PlanFeature.Floor {}

  record ObstacleArea(Geometry geometry, int floor) implements PlanFeature.Obstacle {}

  record WallLine(Geometry geometry, int floor, Optional<String> material, OptionalDouble loss)
      implements PlanFeature.Wall {}

  record DoorLine(Geometry geometry, int floor) implements PlanFeature.Door {}

  record StairsArea(Geometry geometry, int floor, List<Integer> floors)
      implements PlanFeature.Stairs {}

  record RoomArea(Geometry geometry, int floor, String id) implements PlanFeature.Room {}

  record ZoneArea(
      Geometry geometry, int floor, String id, boolean alertsOnEnter, boolean alertsOnExit)
      implements PlanFeature.Zone {}

  /** Everything in a site but its frame. */
  record Contents(
      Map<String, Anchor> anchors,
      List<PlanFeature> plan,
      NavigableMap<Integer, Double> elevations,
      Map<String, NodeProfile> nodes,
      NodeProfile unlisted) {}
}
