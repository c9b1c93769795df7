package org.swarmloc.gateway.alerts;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.runtime.wire.NodeStatus;

/**
 * Who is where, by each node's last measured estimate. Nodes that said they leave are left out.
 * Zones and rooms are in the order of the site, and nodes in id order.
 *
 * @param elsewhere the nodes that have a position, and are an occupant of no zone or room
 * @param unlocated the nodes that have no position
 */
public record RollCall(
    double time,
    List<Place> zones,
    List<Place> rooms,
    List<String> elsewhere,
    List<String> unlocated) {

  /** The probability from which a node is an occupant. It can have that in only one room. */
  static final double LIKELY = 0.5;

  /** The probability from which a search party should look there too. */
  private static final double POSSIBLE = 0.1;

  /**
   * A zone or room on one floor.
   *
   * @param occupants the nodes that are more likely inside than not
   * @param possible the others with a chance of at least 10%
   */
  public record Place(String id, int floor, List<Occupant> occupants, List<Occupant> possible) {}

  /**
   * A node in a place.
   *
   * @param probability the mass of its estimate that lies inside
   * @param age seconds since it was heard
   */
  public record Occupant(String node, double probability, double age) {}

  static RollCall of(List<NodeStatus> nodes, Rules rules, double now) {
    Map<Region, Place> zones = places(rules.zones());
    Map<Region, Place> rooms = places(rules.rooms());
    List<String> elsewhere = new ArrayList<>();
    List<String> unlocated = new ArrayList<>();
    for (NodeStatus node : nodes) {
      PositionGaussian spread =
          node.hasMeasured() && node.getMeasured().getFrame().isEmpty()
              ? PositionGaussian.of(node.getMeasured()).orElse(null)
              : null;
      if (spread == null) {
        unlocated.add(node.getId());
        continue;
      }
      boolean inZone = enter(node, spread, rules.zones(), zones, now);
      boolean inRoom = enter(node, spread, rules.rooms(), rooms, now);
      if (!inZone && !inRoom) {
        elsewhere.add(node.getId());
      }
    }
    return new RollCall(
        now, List.copyOf(zones.values()), List.copyOf(rooms.values()), elsewhere, unlocated);
  }

  /** The ids of the regions of which a node with this estimate is an occupant, in order. */
  static List<String> holding(Regions regions, Estimate estimate) {
    return PositionGaussian.of(estimate).filter(it -> estimate.getFrame().isEmpty()).stream()
        .flatMap(spread -> regions.near(spread).stream().filter(it -> it.mass(spread) > LIKELY))
        .map(Region::id)
        .sorted()
        .toList();
  }

  private static Map<Region, Place> places(Regions regions) {
    Map<Region, Place> places = new LinkedHashMap<>();
    for (Region it : regions.all()) {
      places.put(it, new Place(it.id(), it.floor(), new ArrayList<>(), new ArrayList<>()));
    }
    return places;
  }

  /** Says whether the node is an occupant of any of them. */
  private static boolean enter(
      NodeStatus node,
      PositionGaussian spread,
      Regions regions,
      Map<Region, Place> places,
      double now) {

    double age = Math.max(0, now - node.getLastHeard());
    boolean placed = false;
    for (Region region : regions.near(spread)) {
      double mass = region.mass(spread);
      if (mass >= POSSIBLE) {
        Place place = Objects.requireNonNull(places.get(region));
        (mass > LIKELY ? place.occupants() : place.possible())
            .add(new Occupant(node.getId(), mass, age));
        placed |= mass > LIKELY;
      }
    }
    return placed;
  }
}
