package org.swarmloc.chaos.simulation.scenarios;

import static org.swarmloc.chaos.simulation.scenarios.Drawing.Material.BRICK;
import static org.swarmloc.chaos.simulation.scenarios.Drawing.Material.DRYWALL;

import java.util.List;
import org.locationtech.jts.geom.Coordinate;

/**
 * A single storey of 42 by 19 metres: two rows of rooms along a corridor, entered through the
 * lobby. The anchors are those that a crew could set down on arrival, all near the entrance.
 *
 * @param origin its south-west corner
 * @param suffix ends each of its ids, to tell it from other buildings
 */
record Building(Coordinate origin, String suffix) {
  /** Metres from one building to the next, with room for the forecourt and a street. */
  static final double PITCH_X = 80;

  static final double PITCH_Y = 60;

  private static final double CORRIDOR_SOUTH = 8;
  private static final double CORRIDOR_NORTH = 11;
  private static final double DOOR_WIDTH = 1.1;
  private static final double ENTRANCE_WIDTH = 2.4;
  private static final Area SHELL = new Area(0, 0, 42, 19);

  /** A room and its one door to the corridor, at x metres from the west wall. */
  enum Room {
    POST_ROOM("Post room", false, 0, 7, 5.5),
    LOBBY("Lobby", false, 7, 15, 11),
    CANTEEN("Canteen", false, 15, 25, 17.5),
    KITCHEN("Kitchen", false, 25, 32, 27),
    WORKSHOP("Workshop", false, 32, 42, 34),
    ARCHIVE("Archive", true, 0, 8, 6),
    MEETING_ROOM("Meeting room", true, 8, 16, 13.5),
    OPEN_OFFICE("Open office", true, 16, 28, 20),
    SERVER_ROOM("Server room", true, 28, 35, 30),
    PLANT_ROOM("Plant room", true, 35, 42, 37);

    private final String label;
    private final boolean north;
    private final double west;
    private final double east;
    private final double door;

    Room(String label, boolean north, double west, double east, double door) {
      this.label = label;
      this.north = north;
      this.west = west;
      this.east = east;
      this.door = door;
    }
  }

  Area inside(Room room) {
    return room.north
        ? area(room.west, CORRIDOR_NORTH, room.east, SHELL.north())
        : area(room.west, 0, room.east, CORRIDOR_SOUTH);
  }

  /** The stretch of corridor outside a room's door. */
  Area doorway(Room room) {
    return area(room.door - 2, CORRIDOR_SOUTH, room.door + 2, CORRIDOR_NORTH);
  }

  Area corridor() {
    return area(0, CORRIDOR_SOUTH, SHELL.east(), CORRIDOR_NORTH);
  }

  /** Where the teams gather, outside the entrance. */
  Area forecourt() {
    return area(6, -7, 16, -1);
  }

  Area commandPost() {
    return area(15, -8, 20, -4);
  }

  Area shell() {
    return SHELL.shifted(origin);
  }

  void draw(Drawing drawing) {
    drawing.wall(BRICK, shell().outline());
    drawEntrance(drawing);
    drawRooms(drawing);
    drawIncident(drawing);
  }

  void drawEntrance(Drawing drawing) {
    drawing.door(inside(Room.LOBBY).middleX(), shell().south(), ENTRANCE_WIDTH);
  }

  void drawRooms(Drawing drawing) {
    Area corridor = corridor();
    drawing.room("Corridor" + suffix, corridor);
    for (double y : List.of(corridor.south(), corridor.north())) {
      drawing.wall(DRYWALL, corridor.west(), y, corridor.east(), y);
    }
    for (Room room : Room.values()) {
      Area area = inside(room);
      drawing.room(room.label + suffix, area);
      drawing.door(
          origin.x + room.door,
          room.north ? corridor.north() : corridor.south(),
          room == Room.LOBBY ? ENTRANCE_WIDTH : DOOR_WIDTH);
      if (room.west > 0) {
        drawing.wall(DRYWALL, area.west(), area.south(), area.west(), area.north());
      }
    }
  }

  private void drawIncident(Drawing drawing) {
    drawing.zone("Fire" + suffix, "both", inside(Room.KITCHEN));
    drawing.zone("Gas cylinders" + suffix, "enter", area(37, 0, 42, 4));
    drawing.anchor("truck" + suffix, origin.x + 3, origin.y - 8, 2.8);
    drawing.anchor("post" + suffix, origin.x + 21, origin.y - 6, 1.8);
    drawing.anchor("entrance" + suffix, origin.x + 8, origin.y + 0.7, 1.8);
    drawing.anchor("lobby" + suffix, origin.x + 14.3, origin.y + 6, 1.8);
    drawing.anchor("hall" + suffix, origin.x + 9, origin.y + 10.4, 1.8);
  }

  private Area area(double west, double south, double east, double north) {
    return new Area(west, south, east, north).shifted(origin);
  }
}
