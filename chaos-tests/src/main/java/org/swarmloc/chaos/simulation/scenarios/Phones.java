package org.swarmloc.chaos.simulation.scenarios;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.chaos.simulation.Participant;
import org.swarmloc.chaos.simulation.Simulation;
import org.swarmloc.chaos.simulation.motion.Errand;
import org.swarmloc.chaos.simulation.motion.Gait;
import org.swarmloc.chaos.simulation.motion.Itinerary;
import org.swarmloc.chaos.simulation.motion.Routes;
import org.swarmloc.chaos.simulation.scenarios.Building.Room;
import org.swarmloc.chaos.simulation.sensors.Barometer;
import org.swarmloc.chaos.simulation.sensors.Sensor;
import org.swarmloc.chaos.simulation.sensors.SignalChannel;
import org.swarmloc.chaos.simulation.sensors.SignalChannel.Mount;
import org.swarmloc.chaos.simulation.sensors.SignalRadio;
import org.swarmloc.chaos.simulation.sensors.StepCounter;
import org.swarmloc.chaos.simulation.sensors.SurveyMarks;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.site.TagPlacement;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.Measurement.TypeCase;

/** People in the {@link Offices} with no UWB: most carry a phone, and guards wear three tags. */
final class Phones {
  /** One node in so many is a guard. */
  private static final int PER_GUARD = 4;

  /** In metres: of a phone in the hand, and the room that a walker leaves to walls. */
  private static final double HEIGHT = 1.2;

  private static final double CLEARANCE = 0.3;

  /** Seconds between a phone's scans, and between the packets of a tag or of the surveyor. */
  private static final double SCAN_PERIOD = 2;

  private static final double PACKET_PERIOD = 1;

  /** The longest stay in a room, in seconds. A guard only looks in. */
  private static final double STAY = 25;

  private static final double GUARD_STAY = 3;

  /** The share of trips that go to a floor chosen afresh. */
  private static final double ROAMING = 0.5;

  /** In metres from the walls: the loop that the surveyor walks in each room. */
  private static final double SURVEY_INSET = 1.5;

  private static final Map<TagPlacement, Mount> MOUNTS =
      Map.of(
          TagPlacement.CHEST,
          Mount.CHEST,
          TagPlacement.BACK,
          Mount.BACK,
          TagPlacement.WRIST,
          Mount.RIGHT_WRIST);

  private final World world;
  private final Routes routes;
  private final SignalChannel channel;

  private Phones(Site site, SignalChannel channel) {
    this.channel = channel;
    world = new World(site);
    routes = new Routes(world.terrain(), CLEARANCE);
  }

  static Simulation stage(int nodes, Random random) {
    var drawing = new Drawing();
    Offices.draw(drawing);
    drawing.node("*", NodeKind.PERSON, HEIGHT);
    List<String> ids = new ArrayList<>();
    for (int i = 1; i <= nodes; i++) {
      boolean guard = i % PER_GUARD == 0;
      String id = guard ? "guard" + i / PER_GUARD : "phone" + (i - i / PER_GUARD);
      var entry = drawing.node(id, NodeKind.PERSON, HEIGHT).put("team", guard ? "Guards" : "Staff");
      if (guard) {
        for (TagPlacement worn : TagPlacement.values()) {
          String place = worn.name().toLowerCase(Locale.ROOT);
          entry.withObjectProperty("tags").put(id + "-" + place, place);
        }
      }
      ids.add(id);
    }
    Site site = drawing.site();
    var channel = new SignalChannel(site, random.nextLong());
    long surveySeed = random.nextLong();
    var day = new Phones(site, channel);
    return new Simulation(
        day.world,
        ids.stream().map(id -> day.person(id, new Random(random.nextLong()))).toList(),
        List.of(TypeCase.RSS, TypeCase.STEP, TypeCase.PRESSURE),
        () -> new Phones(site, channel).survey(new Random(surveySeed)));
  }

  private Participant person(String id, Random random) {
    Body body = world.place(id, somewhere(random), 2 * Math.PI * random.nextDouble());
    int home = random.nextInt(Offices.FLOORS);
    body.setLevel(home, world.site().elevation(home));
    Map<String, TagPlacement> tags = world.site().profile(id).tags();
    List<Sensor> sensors = new ArrayList<>();
    tags.forEach(
        (tag, place) ->
            sensors.add(
                new SignalRadio(
                    channel,
                    MOUNTS.getOrDefault(place, Mount.HAND),
                    tag,
                    PACKET_PERIOD,
                    random.nextLong())));
    if (tags.isEmpty()) {
      sensors.add(new SignalRadio(channel, Mount.HAND, "", SCAN_PERIOD, random.nextLong()));
      sensors.add(new StepCounter(random.nextLong()));
      sensors.add(new Barometer(random.nextLong()));
    }
    double stay = tags.isEmpty() ? STAY : GUARD_STAY;
    var itinerary =
        new Itinerary(
            plan -> {
              if (random.nextDouble() < ROAMING) {
                Offices.takeStairs(
                    plan, body.floor(), random.nextInt(Offices.FLOORS), Gait.WALK, routes);
              }
              plan.then(
                  Errand.go(somewhere(random), Gait.WALK, routes),
                  Errand.pause(stay * random.nextDouble()));
            });
    return new Participant(body, itinerary, sensors);
  }

  /** Round every room but the plant rooms, which are locked: the map is weak there. */
  private List<Measurement> survey(Random random) {
    var itinerary = Itinerary.idle();
    for (int floor = 0; floor < Offices.FLOORS; floor++) {
      Offices.takeStairs(itinerary, Math.max(0, floor - 1), floor, Gait.WALK, routes);
      for (Room room : Room.values()) {
        if (room != Room.PLANT_ROOM) {
          goRound(Offices.STOREY.inside(room), itinerary);
        }
      }
    }
    Body body = world.place("surveyor", Offices.STOREY.corridor().spot(random), 0);
    List<Sensor> sensors =
        List.of(
            new SurveyMarks(random.nextLong()),
            new SignalRadio(channel, Mount.HAND, "", PACKET_PERIOD, random.nextLong()));
    var walk = new Simulation(world, List.of(new Participant(body, itinerary, sensors)));
    List<Measurement> rows = new ArrayList<>();
    while (!itinerary.isIdle()) {
      rows.addAll(walk.next().measurements());
    }
    return rows;
  }

  private void goRound(Area room, Itinerary itinerary) {
    double[] loop =
        new Area(
                room.west() + SURVEY_INSET,
                room.south() + SURVEY_INSET,
                room.east() - SURVEY_INSET,
                room.north() - SURVEY_INSET)
            .outline();
    for (int i = 0; i < loop.length; i += 2) {
      itinerary.then(Errand.go(new Coordinate(loop[i], loop[i + 1]), Gait.WALK, routes));
    }
  }

  private static Coordinate somewhere(Random random) {
    List<Room> rooms = List.of(Room.values());
    return Offices.STOREY.inside(rooms.get(random.nextInt(rooms.size()))).spot(random);
  }
}
