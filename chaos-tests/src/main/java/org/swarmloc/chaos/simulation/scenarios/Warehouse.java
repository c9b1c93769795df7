package org.swarmloc.chaos.simulation.scenarios;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.swarmloc.chaos.simulation.Participant;
import org.swarmloc.chaos.simulation.Simulation;
import org.swarmloc.chaos.simulation.motion.Itinerary;
import org.swarmloc.chaos.simulation.motion.Routes;
import org.swarmloc.chaos.simulation.sensors.Odometer;
import org.swarmloc.chaos.simulation.sensors.RangingTag;
import org.swarmloc.chaos.simulation.sensors.Sensor;
import org.swarmloc.chaos.simulation.sensors.StartMark;
import org.swarmloc.chaos.simulation.sensors.UwbChannel;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.estimators.site.NodeKind;

/** Forklifts move tagged pallets among steel racks. More nodes make a larger hall. */
final class Warehouse {
  private static final int NODES_PER_FORKLIFT = 40;

  /** Metres: a tag on the overhead guard, and one on top of a load. */
  private static final double FORKLIFT_HEIGHT = 2.2;

  private static final double PALLET_HEIGHT = 1;

  /** Metres that a forklift's middle keeps from a rack, so that it clears the pallets there. */
  private static final double CLEARANCE = 1.5;

  private static final RangingTag.Duty FORKLIFT_DUTY = new RangingTag.Duty(0.5, 0.5, 3, 1);

  /** A coin cell has to last for years, so a pallet at rest ranges seldom. */
  private static final RangingTag.Duty PALLET_DUTY = new RangingTag.Duty(1, 20, 5, 1);

  private Warehouse() {}

  static Simulation stage(int nodes, Random random) {
    int forklifts = 1 + (nodes - 1) / NODES_PER_FORKLIFT;
    int pallets = nodes - forklifts;
    var hall = Hall.holding(pallets);
    var drawing = new Drawing();
    hall.draw(drawing);
    drawing.node("*", NodeKind.ASSET, PALLET_HEIGHT).put("team", "Pallets");
    for (int i = 1; i <= forklifts; i++) {
      drawing
          .node("forklift-" + i, NodeKind.VEHICLE, FORKLIFT_HEIGHT)
          .put("name", "Forklift " + i)
          .put("team", "Forklifts");
    }
    var world = new World(drawing.site());
    var channel = new UwbChannel(world.terrain(), random.nextLong());
    var routes = new Routes(world.terrain(), CLEARANCE);
    var stock = new Stock(hall, routes, new Random(random.nextLong()));
    List<Participant> participants = new ArrayList<>();
    for (int i = 1; i <= forklifts; i++) {
      Body body = world.place("forklift-" + i, hall.apron().spot(random), Math.PI / 2);
      List<Sensor> sensors =
          List.of(
              new StartMark(random.nextLong()),
              new Odometer(Odometer.Grade.WHEELS, random.nextLong()),
              new RangingTag(FORKLIFT_DUTY, channel, random.nextLong()));
      participants.add(
          new Participant(body, new Itinerary(plan -> stock.dispatch(plan, body)), sensors));
    }
    for (int i = 1; i <= pallets; i++) {
      String id = "pallet-" + i;
      List<Sensor> tag = List.of(new RangingTag(PALLET_DUTY, channel, random.nextLong()));
      participants.add(
          stock.shelve(place -> new Participant(world.place(id, place, 0), Itinerary.idle(), tag)));
    }
    return new Simulation(world, participants);
  }
}
