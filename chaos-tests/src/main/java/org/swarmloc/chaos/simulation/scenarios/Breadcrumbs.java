package org.swarmloc.chaos.simulation.scenarios;

import static org.swarmloc.chaos.simulation.motion.Errand.act;
import static org.swarmloc.chaos.simulation.motion.Errand.pause;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.chaos.simulation.Participant;
import org.swarmloc.chaos.simulation.Simulation;
import org.swarmloc.chaos.simulation.motion.Errand;
import org.swarmloc.chaos.simulation.motion.Gait;
import org.swarmloc.chaos.simulation.motion.Itinerary;
import org.swarmloc.chaos.simulation.motion.Routes;
import org.swarmloc.chaos.simulation.sensors.Odometer;
import org.swarmloc.chaos.simulation.sensors.Sensor;
import org.swarmloc.chaos.simulation.sensors.SharedChannel;
import org.swarmloc.chaos.simulation.sensors.UwbChannel;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.estimators.site.NodeKind;

/**
 * A crew goes a hundred metres into a row of halls, with anchors only at the door, and sets down
 * tags on its way. Without the tags it walks exactly the same paths, so the two can be compared.
 */
final class Breadcrumbs {
  private static final int HALLS = 8;

  /** Metres. */
  private static final double HALL_LENGTH = 13;

  private static final double HALL_WIDTH = 14;
  private static final double DOOR_WIDTH = 1.6;
  private static final double DOOR_INSET = 3;
  private static final double CLEARANCE = 0.35;
  private static final double SHOULDER_HEIGHT = 1.4;
  private static final double CARRIED_HEIGHT = 0.9;
  private static final double DROPPED_HEIGHT = 0.1;

  private static final Area FORECOURT = new Area(-10, 0, -1, 10);

  /** Seconds in the forecourt and in each hall, and for stooping to set down a tag. */
  private static final double STAY = 45;

  private static final double STOOP = 2;

  /** The first so many of the crew have foot odometry, and carry the tags. */
  private static final int LEADERS = 2;

  /** A tag, and where it is to lie. */
  private record Drop(String id, int hall, Coordinate spot) {}

  private final World world;
  private final Routes routes;
  private final boolean withTags;
  private final List<Participant> tags = new ArrayList<>();

  private Breadcrumbs(World world, boolean withTags) {
    this.world = world;
    this.withTags = withTags;
    routes = new Routes(world.terrain(), CLEARANCE);
  }

  /** The nodes are the crew; the tags come on top. */
  static Simulation stage(int nodes, Random random, boolean withTags) {
    var scene = new Breadcrumbs(new World(draw(nodes, withTags).site()), withTags);
    var channel = new UwbChannel(scene.world.terrain(), random.nextLong());
    List<Participant> all = new ArrayList<>();
    for (int member = 0; member < nodes; member++) {
      all.add(scene.member(member, Math.min(nodes, LEADERS), new Random(random.nextLong())));
    }
    all.addAll(scene.tags);
    List<Body> bodies = all.stream().map(Participant::body).toList();
    var air = new SharedChannel(bodies, scene.world.anchors().all(), channel, random.nextLong());
    return new Simulation(scene.world, all.stream().map(each -> each.carrying(air)).toList());
  }

  private Participant member(int number, int carriers, Random random) {
    Body body = world.place(memberId(number), FORECOURT.spot(random), 0);
    Deque<Drop> pouch = new ArrayDeque<>();
    List<Drop> drops = drops();
    for (int i = number; number < carriers && i < drops.size(); i += carriers) {
      pouch.add(drops.get(i));
    }
    Deque<Participant> carried = new ArrayDeque<>();
    if (withTags) {
      pouch.forEach(drop -> carried.add(stow(drop, body)));
    }
    List<Sensor> boot =
        number < LEADERS
            ? List.of(new Odometer(Odometer.Grade.FOOT, random.nextLong()))
            : List.of();
    var orders =
        new Itinerary(
            plan -> {
              int hall = hallNow();
              if (!pouch.isEmpty() && pouch.element().hall() <= hall) {
                setDown(plan, pouch.remove().spot(), carried);
              } else {
                Area area = hall < 0 ? FORECOURT : hall(hall);
                plan.then(
                    Errand.go(area.spot(random), Gait.SEARCH, routes),
                    pause(STOOP * random.nextDouble()));
              }
            });
    return new Participant(body, orders, boot);
  }

  /** A tag in the pouch is switched off, or it would take the air from the rest. */
  private Participant stow(Drop drop, Body carrier) {
    Body tag = world.place(drop.id(), carrier.position(), 0);
    tag.setOn(false);
    tag.setHeight(CARRIED_HEIGHT);
    var stowed = new Participant(tag, Itinerary.idle().then(Errand.ride(carrier)), List.of());
    tags.add(stowed);
    return stowed;
  }

  private void setDown(Itinerary plan, Coordinate spot, Deque<Participant> carried) {
    Runnable switchOn = () -> carried.element().body().join();
    Runnable letGo =
        () -> {
          Participant tag = carried.remove();
          tag.itinerary().interrupt();
          tag.body().setHeight(DROPPED_HEIGHT);
        };
    plan.then(
        act(withTags ? switchOn : () -> {}),
        Errand.go(spot, Gait.WALK, routes),
        pause(STOOP),
        act(withTags ? letGo : () -> {}));
  }

  /** In, twice as long in the last hall, and out again, for ever. The forecourt is -1. */
  private int hallNow() {
    int turn = (int) (world.time() / STAY) % (2 * HALLS + 1);
    return Math.min(turn - 1, 2 * HALLS - turn);
  }

  /** In each hall, one inside the doorway and one across from it, so that they form no line. */
  private static List<Drop> drops() {
    List<Drop> drops = new ArrayList<>();
    for (int hall = 0; hall < HALLS; hall++) {
      double west = hall(hall).west();
      drops.add(new Drop("tag-" + (2 * hall + 1), hall, new Coordinate(west + 1, doorY(hall))));
      drops.add(
          new Drop(
              "tag-" + (2 * hall + 2),
              hall,
              new Coordinate(hall(hall).middleX(), doorY(hall + 1))));
    }
    return drops;
  }

  private static Drawing draw(int crew, boolean withTags) {
    var drawing = new Drawing();
    drawing.wall(Drawing.Material.BRICK, new Area(0, 0, HALLS * HALL_LENGTH, HALL_WIDTH).outline());
    for (int hall = 0; hall < HALLS; hall++) {
      double west = hall(hall).west();
      drawing.room("Hall " + (hall + 1), hall(hall));
      if (hall > 0) {
        drawing.wall(Drawing.Material.BRICK, west, 0, west, HALL_WIDTH);
      }
      drawing.doorAcross(west, doorY(hall), DOOR_WIDTH);
    }
    drawing.anchor("truck", -9, -1, 2.8);
    drawing.anchor("post", -7, 11, 1.8);
    drawing.anchor("door-south", 0.7, 0.7, 1.8);
    drawing.anchor("door-north", 0.7, 7, 1.8);
    for (int member = 0; member < crew; member++) {
      drawing.node(memberId(member), NodeKind.PERSON, SHOULDER_HEIGHT).put("team", "Crew");
    }
    if (withTags) {
      drops()
          .forEach(
              drop -> drawing.node(drop.id(), NodeKind.ASSET, DROPPED_HEIGHT).put("team", "Tags"));
    }
    return drawing;
  }

  private static String memberId(int number) {
    return "crew-" + (number + 1);
  }

  private static Area hall(int number) {
    return new Area(number * HALL_LENGTH, 0, (number + 1) * HALL_LENGTH, HALL_WIDTH);
  }

  /** Doors are to the south and the north by turns, so that no radio sees along the building. */
  private static double doorY(int hall) {
    return hall % 2 == 0 ? DOOR_INSET : HALL_WIDTH - DOOR_INSET;
  }
}
