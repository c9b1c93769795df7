package org.swarmloc.chaos.simulation.scenarios;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;

/** A warehouse: aisles that run north between blocks of racks, with a loading dock to the south. */
record Hall(int aisles, int blocks) {
  /** Where a pallet rests, and where a forklift stands to reach it. */
  record Slot(Coordinate place, Coordinate approach) {}

  // In metres. A rack is two pallets deep; an aisle has a row of pallets at the foot of each side.
  private static final double RACK_WIDTH = 2.4;
  private static final double AISLE_WIDTH = 4.6;
  private static final double PITCH = RACK_WIDTH + AISLE_WIDTH;
  private static final double RACK_LENGTH = 24;
  private static final double CROSS_AISLE = 5;
  private static final double APRON = 12;
  private static final double DOCK_DEPTH = 5;
  private static final double SLOT_WIDTH = 1.5;
  private static final double PALLET_HALF_DEPTH = 0.6;
  private static final double LOW_CEILING = 8;
  private static final double HIGH_CEILING = 9.5;
  private static final int SLOTS_PER_SIDE = 16;

  /** Slots for each pallet, so that there is always somewhere to put one. */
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
        double side = AISLE_WIDTH / 2 - PALLET_HALF_DEPTH;
        for (int i = 0; i < SLOTS_PER_SIDE; i++) {
          double y = southOf(block) + (i + 0.5) * SLOT_WIDTH;
          slots.add(new Slot(new Coordinate(middle - side, y), new Coordinate(middle, y)));
          slots.add(new Slot(new Coordinate(middle + side, y), new Coordinate(middle, y)));
        }
      }
    }
    return slots;
  }

  List<Slot> dockSlots() {
    List<Slot> slots = new ArrayList<>();
    for (double x = dock().west() + SLOT_WIDTH; x < dock().east() - SLOT_WIDTH; x += SLOT_WIDTH) {
      slots.add(new Slot(new Coordinate(x, 2), new Coordinate(x, DOCK_DEPTH - 1)));
    }
    return slots;
  }

  void draw(Drawing drawing) {
    var whole = new Area(0, 0, width(), southOf(blocks));
    drawing.floor(whole);
    drawing.wall(Drawing.Material.STEEL, whole.outline());
    for (int block = 0; block < blocks; block++) {
      double south = southOf(block);
      for (int rack = 0; rack <= aisles; rack++) {
        drawing.obstacle(
            new Area(rack * PITCH, south, rack * PITCH + RACK_WIDTH, south + RACK_LENGTH));
      }
    }
    drawing.zone("Loading dock", "both", dock());
    drawing.zone("Charging bay", "enter", new Area(0, 0, PITCH - 1, DOCK_DEPTH));
    double north = southOf(blocks - 1);
    drawing.zone(
        "Hazardous goods",
        "both",
        new Area(width() - PITCH, north, width() - RACK_WIDTH, north + RACK_LENGTH));
    drawAnchors(drawing);
  }

  /** Over every other aisle, in staggered rows half a block apart, with one row over the dock. */
  private void drawAnchors(Drawing drawing) {
    int number = 0;
    for (int row = -1; row <= 2 * blocks; row++) {
      double y = row < 0 ? 1 : APRON - CROSS_AISLE / 2 + row * (RACK_LENGTH + CROSS_AISLE) / 2;
      for (int aisle = Math.floorMod(row, 2); aisle < aisles; aisle += 2) {
        number++;
        drawing.anchor("A" + number, middleOf(aisle), y, row % 2 == 0 ? LOW_CEILING : HIGH_CEILING);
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
