package org.swarmloc.chaos.simulation.scenarios;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.chaos.simulation.Participant;
import org.swarmloc.chaos.simulation.Simulation;
import org.swarmloc.chaos.simulation.motion.Errand;
import org.swarmloc.chaos.simulation.motion.Gait;
import org.swarmloc.chaos.simulation.motion.Itinerary;
import org.swarmloc.chaos.simulation.motion.Routes;
import org.swarmloc.chaos.simulation.scenarios.Building.Room;
import org.swarmloc.chaos.simulation.sensors.GnssReceiver;
import org.swarmloc.chaos.simulation.sensors.RangingTag;
import org.swarmloc.chaos.simulation.sensors.Sensor;
import org.swarmloc.chaos.simulation.sensors.StepCounter;
import org.swarmloc.chaos.simulation.sensors.UwbChannel;
import org.swarmloc.chaos.simulation.town.Modem;
import org.swarmloc.chaos.simulation.town.Network;
import org.swarmloc.chaos.simulation.town.Town;
import org.swarmloc.chaos.simulation.town.Trip;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadRoute;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement.TypeCase;

/**
 * A fire engine crosses a town, by GNSS and then by cell alone. Its crew gets out, and goes into
 * the building by steps and UWB.
 */
final class Callout {
  /** An engine and its crew. */
  static final int UNIT = 5;

  /** As many as can park in front of the building. */
  private static final int MOST_UNITS = 4;

  private static final int STREETS = 24;

  /** In metres: the way to the building, the room that an engine takes, and between its seats. */
  private static final double SHORTEST_WAY = 1700;

  private static final double LONGEST_WAY = 2000;
  private static final double BAY = 11;
  private static final double SEATS = 0.5;

  /** In seconds: when GNSS fails for good, and between two reports of the cells. */
  private static final double JAMMED = 60;

  private static final double CELL_PERIOD = 2;

  /** In seconds: the longest that someone takes to get out, and looks around in a room. */
  private static final double GETTING_OUT = 10;

  private static final double LOOKING = 6;

  /** In metres: from walls, and the heights of a tag on the shoulder and of an engine's roof. */
  private static final double CLEARANCE = 0.35;

  private static final double SHOULDER = 1.4;
  private static final double ROOF = 3;

  private static final RangingTag.Duty DUTY = new RangingTag.Duty(0.5, 0.5, 2, 1);
  private static final List<Room> SEARCHED =
      List.of(Room.LOBBY, Room.MEETING_ROOM, Room.OPEN_OFFICE, Room.CANTEEN, Room.POST_ROOM);

  private final Random random;
  private final Building building = new Building(new Coordinate(0, 0), "");
  private final Town town;
  private final Network network;
  private final World world;
  private final Routes routes;
  private final UwbChannel channel;

  private Callout(int nodes, Random random) {
    this.random = random;
    town = new Town(STREETS, random);
    network = new Network(town, Network.Radio.LTE, random);
    var drawing = new Drawing();
    drawing.tie(Town.FRAME.origin());
    building.draw(drawing);
    for (int node = 0; node < nodes; node++) {
      String team = "Engine " + (1 + node / UNIT);
      boolean engine = node % UNIT == 0;
      drawing
          .node(id(node), engine ? NodeKind.VEHICLE : NodeKind.PERSON, engine ? ROOF : SHOULDER)
          .put("name", engine ? team : team + " crew " + node % UNIT)
          .put("team", team);
    }
    world = new World(drawing.site());
    routes = new Routes(world.terrain(), CLEARANCE);
    channel = new UwbChannel(world.terrain(), random.nextLong());
  }

  static Simulation stage(int nodes, Random random) {
    if (nodes > MOST_UNITS * UNIT) {
      throw new BadInputException(
          "nodes", "must be 1 to " + MOST_UNITS * UNIT + " in callout, not " + nodes);
    }
    var callout = new Callout(nodes, random);
    List<Participant> participants = new ArrayList<>();
    for (int node = 0; node < nodes; node++) {
      participants.add(
          node % UNIT == 0
              ? callout.engine(node)
              : callout.firefighter(node, participants.get(node - node % UNIT)));
    }
    List<TypeCase> types = List.of(TypeCase.RANGE, TypeCase.STEP, TypeCase.FIX, TypeCase.CELL);
    return new Simulation(callout.world, participants, types, List::of)
        .withMaps(
            Map.of(
                Simulation.ROADS,
                callout.town.osm(),
                Simulation.CELLS,
                callout.network.table(true)));
  }

  private static String id(int node) {
    int unit = 1 + node / UNIT;
    return node % UNIT == 0 ? "engine" + unit : "e" + unit + "-crew" + node % UNIT;
  }

  private Participant engine(int node) {
    int bay = node / UNIT;
    Optional<RoadRoute> way = Optional.empty();
    while (way.isEmpty()) {
      way =
          town.way(town.anywhere(town.radius(), random), town.spot(BAY * bay, 0), Mode.CAR)
              .filter(it -> it.length() > SHORTEST_WAY && it.length() < LONGEST_WAY);
    }
    var trip = new Trip(town, way.get(), Mode.CAR, true, random);
    Itinerary drive = Itinerary.idle().then(trip);
    return new Participant(world.place(id(node), trip.position(), 0), drive, outdoorSensors())
        .carrying(only(drive::isIdle, new RangingTag(DUTY, channel, random.nextLong())));
  }

  private Participant firefighter(int node, Participant engine) {
    Body body = world.place(id(node), engine.body().position(), Math.PI / 2);
    var own = new Random(random.nextLong());
    var rooms = new Itinerary(plan -> search(plan, own));
    Errand ride =
        (rider, unused) -> {
          Coordinate cab = engine.body().position();
          rider.moveTo(new Coordinate(cab.x + SEATS * (node % UNIT), cab.y));
          return engine.itinerary().isIdle();
        };
    boolean[] out = {false};
    rooms.then(
        ride,
        Errand.pause(GETTING_OUT * own.nextDouble()),
        Errand.act(() -> out[0] = true),
        Errand.go(building.inside(Room.LOBBY).spot(own), Gait.WALK, routes));
    return new Participant(body, rooms, outdoorSensors())
        .carrying(only(() -> out[0], new StepCounter(random.nextLong())))
        .carrying(only(() -> out[0], new RangingTag(DUTY, channel, random.nextLong())));
  }

  private void search(Itinerary plan, Random own) {
    Area room = building.inside(SEARCHED.get(own.nextInt(SEARCHED.size())));
    plan.then(
        Errand.go(room.spot(own), Gait.WALK, routes),
        Errand.go(room.spot(own), Gait.SEARCH, routes),
        Errand.pause(LOOKING * own.nextDouble()));
  }

  private List<Sensor> outdoorSensors() {
    return List.of(
        only(() -> world.time() < JAMMED, new GnssReceiver(random.nextLong())),
        new Modem(network, CELL_PERIOD, random.nextLong()));
  }

  private static Sensor only(BooleanSupplier when, Sensor sensor) {
    return (body, world, out) -> {
      if (when.getAsBoolean()) {
        sensor.sense(body, world, out);
      }
    };
  }
}
