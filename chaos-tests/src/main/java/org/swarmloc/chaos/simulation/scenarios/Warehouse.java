package org.swarmloc.chaos.simulation.scenarios;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.swarmloc.chaos.simulation.Participant;
import org.swarmloc.chaos.simulation.Simulation;
import org.swarmloc.chaos.simulation.motion.Errand;
import org.swarmloc.chaos.simulation.motion.Gait;
import org.swarmloc.chaos.simulation.motion.Itinerary;
import org.swarmloc.chaos.simulation.motion.Routes;
import org.swarmloc.chaos.simulation.sensors.BlinkTag;
import org.swarmloc.chaos.simulation.sensors.DirectionFinder;
import org.swarmloc.chaos.simulation.sensors.Odometer;
import org.swarmloc.chaos.simulation.sensors.RangingTag;
import org.swarmloc.chaos.simulation.sensors.Sensor;
import org.swarmloc.chaos.simulation.sensors.StartMark;
import org.swarmloc.chaos.simulation.sensors.UwbChannel;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement.TypeCase;

/**
 * Forklifts move tagged pallets among racks, past people who pick. More nodes make a larger hall.
 */
final class Warehouse {
  private static final int NODES_PER_FORKLIFT = 40;
  private static final int NODES_PER_PICKER = 150;

  /** Metres: a tag on the overhead guard, and one on a vest. */
  private static final double FORKLIFT_HEIGHT = 2.2;

  private static final double VEST_HEIGHT = 1.4;

  /** Metres that the middle of a forklift, and of a person, keeps from a rack. */
  private static final double FORKLIFT_CLEARANCE = 1.5;

  private static final double PICKER_CLEARANCE = 0.5;

  /** The longest stop of a picker, in seconds: too short to count as lying still. */
  private static final double PICKING = 25;

  /** Metres between a forklift and a person at which the site's rule raises an alert. */
  private static final double TOO_CLOSE = 3;

  private static final RangingTag.Duty FORKLIFT_DUTY = new RangingTag.Duty(0.5, 0.5, 4, 0);

  /** Seconds between blinks. A coin cell has to last for years, so a pallet at rest is slow. */
  private static final double VEST_PERIOD = 0.5;

  private static final double CARRIED_PERIOD = 1;
  private static final double SHELVED_PERIOD = 8;

  private static final int FIRST_ORDER = 41_001;
  private static final int PALLETS_PER_ORDER = 3;

  private Warehouse() {}

  static Simulation stage(int nodes, Random random) {
    int forklifts = 1 + (nodes - 1) / NODES_PER_FORKLIFT;
    int pickers = nodes < 3 ? 0 : 1 + (nodes - 1) / NODES_PER_PICKER;
    int pallets = nodes - forklifts - pickers;
    var hall = Hall.holding(pallets);
    var world = new World(site(hall, forklifts, pickers, pallets));
    var channel = new UwbChannel(world.terrain(), random.nextLong());
    var lanes = new Routes(world.terrain(), FORKLIFT_CLEARANCE);
    var walkways = new Routes(world.terrain(), PICKER_CLEARANCE);
    var stock = new Stock(hall, lanes, new Random(random.nextLong()));

    List<Participant> participants = new ArrayList<>();
    List<Body> people = new ArrayList<>();
    for (int i = 1; i <= pickers; i++) {
      var whim = new Random(random.nextLong());
      Body body = world.place("picker-" + i, hall.pickingSpot(whim), 0);
      var round =
          new Itinerary(
              plan ->
                  plan.then(
                      Errand.go(hall.pickingSpot(whim), Gait.WALK, walkways),
                      Errand.pause(PICKING * whim.nextDouble())));
      Sensor vest = new BlinkTag(VEST_PERIOD, VEST_PERIOD, channel, random.nextLong());
      people.add(body);
      participants.add(new Participant(body, round, List.of(vest)));
    }
    for (int i = 1; i <= forklifts; i++) {
      Body body = world.place("forklift-" + i, hall.apron().spot(random), Math.PI / 2);
      List<Sensor> sensors =
          List.of(
              new StartMark(random.nextLong()),
              new Odometer(Odometer.Grade.WHEELS, random.nextLong()),
              new RangingTag(FORKLIFT_DUTY, channel, random.nextLong()),
              new DirectionFinder(people, channel, random.nextLong()));
      participants.add(
          new Participant(body, new Itinerary(plan -> stock.dispatch(plan, body)), sensors));
    }
    for (int i = 1; i <= pallets; i++) {
      String id = "pallet-" + i;
      List<Sensor> tag =
          List.of(new BlinkTag(CARRIED_PERIOD, SHELVED_PERIOD, channel, random.nextLong()));
      participants.add(
          stock.shelve(place -> new Participant(world.place(id, place, 0), Itinerary.idle(), tag)));
    }
    List<TypeCase> types =
        List.of(
            TypeCase.RANGE,
            TypeCase.ODOMETRY,
            TypeCase.FIX,
            TypeCase.TDOA,
            TypeCase.AOA,
            TypeCase.BEARING);
    return new Simulation(world, participants, types, List::of);
  }

  private static Site site(Hall hall, int forklifts, int pickers, int pallets) {
    var drawing = new Drawing();
    hall.draw(drawing);
    var rule = drawing.rule("proximity").put("within", TOO_CLOSE);
    rule.putArray("between").add("vehicle").add("person");
    drawing.node("*", NodeKind.ASSET).put("team", "Pallets");
    for (int i = 1; i <= forklifts; i++) {
      drawing
          .node("forklift-" + i, NodeKind.VEHICLE, FORKLIFT_HEIGHT)
          .put("name", "Forklift " + i)
          .put("team", "Forklifts");
    }
    for (int i = 1; i <= pickers; i++) {
      drawing
          .node("picker-" + i, NodeKind.PERSON, VEST_HEIGHT)
          .put("name", "Picker " + i)
          .put("team", "Pickers");
    }
    for (int i = 1; i <= pallets; i++) {
      drawing
          .node("pallet-" + i, NodeKind.ASSET)
          .putObject("attributes")
          .put("order", "SO-" + (FIRST_ORDER + (i - 1) / PALLETS_PER_ORDER));
    }
    return drawing.site();
  }
}
