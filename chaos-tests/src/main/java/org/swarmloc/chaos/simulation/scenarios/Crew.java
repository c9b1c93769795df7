package org.swarmloc.chaos.simulation.scenarios;

import static org.swarmloc.chaos.simulation.motion.Errand.act;
import static org.swarmloc.chaos.simulation.motion.Errand.await;
import static org.swarmloc.chaos.simulation.motion.Errand.pause;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.chaos.simulation.motion.Errand;
import org.swarmloc.chaos.simulation.motion.Gait;
import org.swarmloc.chaos.simulation.motion.Itinerary;
import org.swarmloc.chaos.simulation.motion.Routes;
import org.swarmloc.chaos.simulation.scenarios.Building.Room;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;

/**
 * What one crew does. Two teams sweep the rooms, each with one member at the door, then come out
 * for air and start again. The rescue team waits outside until someone calls for help.
 */
final class Crew {
  private static final List<Room> LADDER_SWEEP =
      List.of(Room.OPEN_OFFICE, Room.SERVER_ROOM, Room.PLANT_ROOM, Room.MEETING_ROOM, Room.ARCHIVE);
  private static final List<Room> ENGINE_SWEEP =
      List.of(Room.CANTEEN, Room.KITCHEN, Room.WORKSHOP, Room.KITCHEN, Room.POST_ROOM);

  /** Seconds for each room of a sweep, and for the break that follows the last. */
  private static final double ROOM_SECONDS = 45;

  /** Seconds in which the members of a team set out, and the longest that one stands to look. */
  private static final double START_SECONDS = 6;

  private static final double LOOK_SECONDS = 4;

  /** The most seconds for which someone at a post keeps to one spot. */
  private static final double POST_SECONDS = 40;

  /** Metres to each side of a casualty in which the rescuers work. */
  private static final double AID_REACH = 2;

  /** Metres beyond which one walks to a spot, and does not search on the way. */
  private static final double SEARCH_DISTANCE = 7;

  /** Seconds: the fall is soon after this time, the alarm that long after it, and so on. */
  private static final double FALL_TIME = 40;

  private static final double ALARM_DELAY = 5;
  private static final double DOWN_SECONDS = 180;

  /** Metres: a shoulder tag on someone who is lying down. */
  private static final double LYING_HEIGHT = 0.3;

  /** Seconds: one radio dies without a word at this time, for that long. */
  private static final double DROPOUT_TIME = 55;

  private static final double DROPOUT_SECONDS = 25;

  /** Seconds for which a radio is switched off while its wearer changes an air cylinder. */
  private static final double CYLINDER_SECONDS = 20;

  private final World world;
  private final Building building;
  private final Routes routes;
  private final boolean unlucky;
  private final Random random;
  private boolean hasFallen;
  private @Nullable Area casualty;

  /** Only an unlucky crew has a member go down. */
  Crew(World world, Building building, Routes routes, boolean unlucky, Random random) {
    this.world = world;
    this.building = building;
    this.routes = routes;
    this.unlucky = unlucky;
    this.random = random;
  }

  Itinerary orders(CrewRole role, Body body) {
    Itinerary orders =
        switch (role) {
          case LADDER_SEARCH -> new Itinerary(plan -> searchUntilFall(plan, body));
          case LADDER_LEAD -> roam(body, () -> sweep(LADDER_SWEEP, building::inside));
          case LADDER_DOOR -> roam(body, () -> sweep(LADDER_SWEEP, building::doorway));
          case ENGINE_LEAD -> roam(body, () -> sweep(ENGINE_SWEEP, building::inside));
          case ENGINE_NOZZLE -> new Itinerary(plan -> searchWithBreaks(plan, body));
          case ENGINE_BACKUP ->
              roam(body, () -> sweep(ENGINE_SWEEP, building::doorway))
                  .meanwhile(() -> body.setOn(!isBatteryLoose()));
          case SCOUT_ROBOT -> new Itinerary(this::patrol);
          case COMMAND_CHIEF -> attend(body, building::commandPost);
          case COMMAND_ENTRY -> attend(body, () -> building.inside(Room.LOBBY));
          case RESCUE_LEAD, RESCUE_MEDIC -> attend(body, () -> aidOr(building.forecourt()));
          case RESCUE_TOOLS ->
              attend(
                  body,
                  () -> casualty == null ? building.forecourt() : building.doorway(Room.CANTEEN));
        };
    return orders.then(pause(START_SECONDS * random.nextDouble()));
  }

  private Itinerary roam(Body body, Supplier<Area> where) {
    return new Itinerary(plan -> visit(plan, body, where.get()));
  }

  /** Mostly stands, but sets off as soon as the post is somewhere else. */
  private Itinerary attend(Body body, Supplier<Area> post) {
    return new Itinerary(
        plan -> {
          Area area = post.get();
          double restless = world.time() + POST_SECONDS * random.nextDouble();
          visit(plan, body, area);
          plan.then(await(() -> world.time() >= restless || !post.get().equals(area)));
        });
  }

  private void visit(Itinerary plan, Body body, Area area) {
    Coordinate spot = area.spot(random);
    Gait gait = Body.distance(body.position(), spot) > SEARCH_DISTANCE ? Gait.WALK : Gait.SEARCH;
    plan.then(
        Errand.go(spot, gait.times(0.85 + 0.3 * random.nextDouble()), routes),
        pause(LOOK_SECONDS * random.nextDouble()));
  }

  /** The part of the room that the team should be in by now, or the forecourt during its break. */
  private Area sweep(List<Room> rooms, Function<Room, Area> part) {
    int turn = (int) (world.time() / ROOM_SECONDS) % (rooms.size() + 1);
    return turn < rooms.size() ? part.apply(rooms.get(turn)) : building.forecourt();
  }

  private Area aidOr(Area otherwise) {
    return casualty == null ? otherwise : casualty;
  }

  private void searchUntilFall(Itinerary plan, Body body) {
    Area room = sweep(LADDER_SWEEP, building::inside);
    if (!unlucky || hasFallen || world.time() < FALL_TIME - ALARM_DELAY) {
      visit(plan, body, room);
      return;
    }
    hasFallen = true;
    double standing = body.height();
    plan.then(
        await(() -> world.time() >= FALL_TIME),
        act(() -> body.setHeight(LYING_HEIGHT)),
        pause(ALARM_DELAY),
        act(body::callForHelp),
        act(() -> casualty = building.inside(LADDER_SWEEP.get(0)).near(body.position(), AID_REACH)),
        pause(DOWN_SECONDS),
        act(() -> body.setHeight(standing)),
        act(() -> casualty = null),
        Errand.go(building.forecourt().spot(random), Gait.SEARCH, routes),
        pause(ROOM_SECONDS));
  }

  private void searchWithBreaks(Itinerary plan, Body body) {
    Area area = sweep(ENGINE_SWEEP, building::inside);
    visit(plan, body, area);
    if (area.equals(building.forecourt())) {
      plan.then(
          act(body::leave),
          pause(CYLINDER_SECONDS),
          await(() -> !sweep(ENGINE_SWEEP, building::inside).equals(area)),
          act(body::join));
    }
  }

  private boolean isBatteryLoose() {
    return world.time() >= DROPOUT_TIME && world.time() < DROPOUT_TIME + DROPOUT_SECONDS;
  }

  private void patrol(Itinerary plan) {
    Area area = random.nextBoolean() ? building.corridor() : building.inside(Room.CANTEEN);
    plan.then(Errand.go(area.spot(random), Gait.TRACKED_ROBOT, routes), pause(LOOK_SECONDS));
  }
}
