package org.swarmloc.chaos.simulation.scenarios;

import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.chaos.simulation.motion.Errand;
import org.swarmloc.chaos.simulation.motion.Gait;
import org.swarmloc.chaos.simulation.motion.Itinerary;
import org.swarmloc.chaos.simulation.motion.Routes;
import org.swarmloc.chaos.simulation.scenarios.Building.Room;

/** Three like storeys with eight access points each, and a staircase in the lobbies. */
final class Offices {
  static final int FLOORS = 3;
  static final Building STOREY = storey(0);

  // In metres.
  private static final double STOREY_HEIGHT = 3.5;
  private static final double CEILING = 2.6;
  private static final Area STAIRS = new Area(7, 0, 10.5, 6);

  /** In dBm at 1 m. */
  private static final double POWER = -42;

  /** The way up: along one flight, across the half landing, and back along the other. */
  private static final List<Coordinate> WAY_UP =
      List.of(
          new Coordinate(8, 5),
          new Coordinate(8, 1),
          new Coordinate(9.5, 1),
          new Coordinate(9.5, 5));

  private static final double WAY_LENGTH = 9.5;

  private static final List<Coordinate> ACCESS_POINTS =
      List.of(
          new Coordinate(3, 3),
          new Coordinate(4, 16),
          new Coordinate(13, 9.5),
          new Coordinate(19, 2),
          new Coordinate(21, 17),
          new Coordinate(29, 9.5),
          new Coordinate(38, 3),
          new Coordinate(39, 16));

  private Offices() {}

  static void draw(Drawing drawing) {
    for (int floor = 0; floor < FLOORS; floor++) {
      drawStorey(drawing, floor);
      for (int i = 0; i < ACCESS_POINTS.size(); i++) {
        Coordinate at = ACCESS_POINTS.get(i);
        drawing.anchor("ap" + floor + "-" + (i + 1), at.x, at.y, CEILING).put("power", POWER);
      }
    }
    drawing.zone("Servers", "both", STOREY.inside(Room.SERVER_ROOM));
  }

  /** One floor, with no access points. The stairs come with floor 0. */
  static void drawStorey(Drawing drawing, int floor) {
    drawing.onFloor(floor);
    if (floor == 0) {
      drawing.stairs(STAIRS, FLOORS);
    }
    drawing.floor(STOREY.shell(), floor * STOREY_HEIGHT);
    drawing.wall(Drawing.Material.BRICK, STOREY.shell().outline());
    storey(floor).drawRooms(drawing);
  }

  /** Adds the way from one floor to another, which is none if they are the same. */
  static void takeStairs(Itinerary plan, int from, int to, Gait gait, Routes routes) {
    int step = Integer.signum(to - from);
    int last = WAY_UP.size() - 1;
    for (int floor = from; floor != to; floor += step) {
      List<Errand> flights =
          IntStream.rangeClosed(1, last)
              .mapToObj(i -> Errand.go(WAY_UP.get(step > 0 ? i : last - i), Gait.STAIRS, routes))
              .toList();
      plan.then(
          Errand.go(WAY_UP.get(step > 0 ? 0 : last), gait, routes),
          Errand.climb(flights, WAY_LENGTH, floor + step));
    }
  }

  private static Building storey(int floor) {
    return new Building(new Coordinate(0, 0), " " + floor);
  }
}
