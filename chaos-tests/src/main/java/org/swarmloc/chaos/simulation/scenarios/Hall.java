package org.swarmloc.chaos.simulation.scenarios;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.chaos.simulation.sensors.Resolution;

/** A warehouse: aisles that run north between blocks of racks, with a loading dock to the south. */
record Hall(int aisles, int blocks) {
  /** Where a pallet rests, how high its shelf is, and where a forklift stands to reach it. */
  record Slot(Coordinate place, double shelf, Coordinate approach) {}

  // In metres. Between two aisles, two racks stand back to back, each one pallet deep.
  private static final double RACK_WIDTH = 2.4;
  private static final double AISLE_WIDTH = 4.6;
  private static final double PITCH = RACK_WIDTH + AISLE_WIDTH;
  private static final double RACK_LENGTH = 24;
  private static final double CROSS_AISLE = 5;
  private static final double APRON = 12;
  private static final double DOCK_DEPTH = 5;
  private static final double SLOT_WIDTH = 1.5;
  private static final double PALLET_HALF_DEPTH = 0.6;
  private static final double OFF_WALL = 0.3;
  private static final double GANTRY = 4;
  private static final double CEILING = 9.5;
  private static final List<Double> LEVELS = List.of(0.0, 1.8, 3.6);
  private static final double PICKING_SIDE = 1.7;
  private static final int SLOTS_PER_SIDE = 16;

  /** Bays for each pallet, so that there is always somewhere to put one. */
  private static final double SPARE = 1.4;

  /** Roughly square, and large enough. */
  static Hall holding(int pallets) {
    double bays = Math.max(1, SPARE * pallets / (2 * SLOTS_PER_SIDE));
    int blocks = (int) Math.max(1, Math.round(Math.sqrt(bays * PITCH / RACK_LENGTH)));
    return new Hall((int) Math.max(3, Math.ceil(bays / blocks)), blocks);
  }

  /** The open floor between the dock and the racks. */
  Area apron() {
    return new Area(RACK_WIDTH, DOCK_DEPTH, width() - RACK_WIDTH, APRON - 1);
  }

  Area dock() {
    return new Area(PITCH, 0, width(), DOCK_DEPTH);
  }

  List<Slot> rackSlots() {
    List<Slot> slots = new ArrayList<>();
    for (int block = 0; block < blocks; block++) {
      for (int aisle = 0; aisle < aisles; aisle++) {
        double middle = middleOf(aisle);
        double side = AISLE_WIDTH / 2 + PALLET_HALF_DEPTH;
        for (int i = 0; i < SLOTS_PER_SIDE; i++) {
          double y = southOf(block) + (i + 0.5) * SLOT_WIDTH;
          for (double shelf : LEVELS) {
            slots.add(new Slot(new Coordinate(middle - side, y), shelf, new Coordinate(middle, y)));
            slots.add(new Slot(new Coordinate(middle + side, y), shelf, new Coordinate(middle, y)));
          }
        }
      }
    }
    return slots;
  }

  List<Slot> dockSlots() {
    List<Slot> slots = new ArrayList<>();
    for (double x = dock().west() + SLOT_WIDTH; x < dock().east() - SLOT_WIDTH; x += SLOT_WIDTH) {
      slots.add(new Slot(new Coordinate(x, 2), 0, new Coordinate(x, DOCK_DEPTH - 1)));
    }
    return slots;
  }

  void draw(Drawing drawing) {
    var whole = new Area(0, 0, width(), southOf(blocks));
    drawing.floor(whole);
    drawing.wall(Drawing.Material.STEEL, whole.outline());
    for (int block = 0; block < blocks; block++) {
      drawRacks(drawing, block);
    }
    drawing.zone("Loading dock", "none", dock());
    drawing.zone("Charging bay", "none", new Area(0, 0, PITCH - 1, DOCK_DEPTH));
    double north = southOf(blocks - 1);
    var hazardous = new Area(width() - PITCH - RACK_WIDTH / 2, north, width(), north + RACK_LENGTH);
    drawing.zone("Hazardous goods", "enter", hazardous).putArray("for").add("person");
    drawAnchors(drawing);
  }

  /** Where someone picks by hand: in any aisle but the last two, to keep off hazardous goods. */
  Coordinate pickingSpot(Random random) {
    return new Coordinate(
        middleOf(random.nextInt(aisles - 2)) + (random.nextBoolean() ? -1 : 1) * PICKING_SIDE,
        southOf(random.nextInt(blocks)) + RACK_LENGTH * random.nextDouble());
  }

  /** Named by block, aisle and side, as "B3W". The outer faces of a block hold nothing. */
  private void drawRacks(Drawing drawing, int block) {
    double south = southOf(block);
    double north = south + RACK_LENGTH;
    double depth = RACK_WIDTH / 2;
    drawing.obstacle(new Area(0, south, depth, north));
    drawing.obstacle(new Area(width() - depth, south, width(), north));
    for (int aisle = 0; aisle < aisles; aisle++) {
      String name = (char) ('A' + block) + Integer.toString(aisle + 1);
      double west = middleOf(aisle) - AISLE_WIDTH / 2;
      double east = west + AISLE_WIDTH;
      drawing.rack(name + "W", new Area(west - depth, south, west, north), SLOTS_PER_SIDE, LEVELS);
      drawing.rack(name + "E", new Area(east, south, east + depth, north), SLOTS_PER_SIDE, LEVELS);
    }
  }

  /**
   * Over every other aisle, in staggered rows half a block apart. Those in the cross aisles hang
   * low, since time differences to one plane tell little of height. Those over the dock face down,
   * and also measure angles. Some are on the side walls, as time differences are poor outside their
   * anchors.
   */
  private void drawAnchors(Drawing drawing) {
    int number = 0;
    for (int row = -1; row <= 2 * blocks; row++) {
      double y = row < 0 ? 1 : APRON - CROSS_AISLE / 2 + row * (RACK_LENGTH + CROSS_AISLE) / 2;
      for (int aisle = Math.floorMod(row, 2); aisle < aisles; aisle += 2) {
        number++;
        var anchor =
            drawing.anchor("anchor-" + number, middleOf(aisle), y, row % 2 == 0 ? GANTRY : CEILING);
        if (row < 0) {
          anchor.put("yaw", Resolution.angle(Math.PI / 2)).put("roll", Resolution.angle(Math.PI));
        }
      }
      if (row % 2 != 0 && row > 0) {
        for (double x : List.of(OFF_WALL, width() - OFF_WALL)) {
          drawing.anchor("anchor-" + ++number, x, y, CEILING);
        }
      }
    }
  }

  private double width() {
    return aisles * PITCH + RACK_WIDTH;
  }

  private static double middleOf(int aisle) {
    return aisle * PITCH + RACK_WIDTH + AISLE_WIDTH / 2;
  }

  private static double southOf(int block) {
    return APRON + block * (RACK_LENGTH + CROSS_AISLE);
  }
}
