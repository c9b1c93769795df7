package org.swarmloc.chaos.simulation.scenarios;

import static org.swarmloc.chaos.simulation.motion.Errand.act;
import static org.swarmloc.chaos.simulation.motion.Errand.await;
import static org.swarmloc.chaos.simulation.motion.Errand.go;
import static org.swarmloc.chaos.simulation.motion.Errand.lift;
import static org.swarmloc.chaos.simulation.motion.Errand.pause;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.swarmloc.chaos.simulation.motion.Gait;
import org.swarmloc.chaos.simulation.motion.Itinerary;
import org.swarmloc.chaos.simulation.motion.Routes;
import org.swarmloc.chaos.simulation.scenarios.Building.Room;
import org.swarmloc.chaos.simulation.sensors.AirCylinder;
import org.swarmloc.chaos.simulation.world.Body;

/** What the teams of the {@link Fireground} do. A team begins each leg together. */
final class StoreySearch {
  /** Seconds: outside before the first team goes in, between teams, and to change cylinders. */
  private static final double BRIEFING = 12;

  private static final double HEADWAY = 4;
  private static final double CHANGING = 30;

  /**
   * Seconds: at most in one room; from the fall to the call; for first aid; until help sets out.
   */
  private static final double LOOKING = 10;

  private static final double UNTIL_CALL = 5;
  private static final double FIRST_AID = 60;
  private static final double UNTIL_RESCUE = 45;

  /** Bar at which a team turns back: a little below the alert, so that the alert shows. */
  private static final double TURN_BACK = 90;

  /** The height of a tag on someone who lies, in metres, and the speed of a fall, in m/s. */
  private static final double LYING = 0.3;

  private static final double FALLING = 2;

  /** Metres from the casualty within which the rescuers kneel. */
  private static final double BESIDE = 2;

  private static final List<Room> SWEEP =
      List.of(
          Room.OPEN_OFFICE,
          Room.CANTEEN,
          Room.KITCHEN,
          Room.SERVER_ROOM,
          Room.WORKSHOP,
          Room.MEETING_ROOM,
          Room.ARCHIVE,
          Room.POST_ROOM);

  /** One firefighter. */
  record Member(Body body, AirCylinder air, Itinerary itinerary) {
    Member(Body body, AirCylinder air) {
      this(body, air, Itinerary.idle());
    }
  }

  private final Routes routes;
  private final Random random;
  private final List<Member> rescuers = new ArrayList<>();
  private int teams;
  private boolean aided;

  StoreySearch(Routes routes, long seed) {
    this.routes = routes;
    random = new Random(seed);
  }

  /** They wait outside until someone calls for help. */
  void standBy(List<Member> team) {
    rescuers.addAll(team);
  }

  /** They search one floor for ever. If they are unlucky, the first goes down in the first room. */
  void assign(List<Member> team, int floor, boolean unlucky) {
    double wait = BRIEFING + HEADWAY * teams++;
    team.forEach(member -> member.itinerary().then(pause(wait)));
    int[] legs = {0};
    Runnable nextLeg =
        () -> {
          int leg = legs[0]++;
          if (unlucky && leg == 1) {
            goDown(team, floor);
          } else if (team.stream().anyMatch(member -> member.air().pressure() < TURN_BACK)) {
            team.forEach(member -> withdraw(member, member.body().floor()));
          } else {
            team.forEach(member -> search(member, floor, SWEEP.get(leg % SWEEP.size())));
          }
        };
    team.get(0)
        .itinerary()
        .meanwhile(
            () -> {
              if (team.stream().allMatch(member -> member.itinerary().isIdle())) {
                nextLeg.run();
              }
            });
  }

  private void search(Member member, int floor, Room room) {
    Itinerary plan = member.itinerary();
    Offices.takeStairs(plan, member.body().floor(), floor, Gait.WALK, routes);
    plan.then(
        go(Offices.STOREY.inside(room).spot(random), Gait.SEARCH, routes),
        pause(LOOKING * random.nextDouble()));
  }

  private void goDown(List<Member> team, int floor) {
    Member casualty = team.get(0);
    Area beside = Offices.STOREY.inside(SWEEP.get(0)).near(casualty.body().position(), BESIDE);
    casualty
        .itinerary()
        .then(
            lift(LYING, FALLING),
            pause(UNTIL_CALL),
            act(casualty.body()::callForHelp),
            act(() -> rescuers.forEach(rescuer -> rescue(rescuer, floor, beside))),
            await(() -> aided),
            lift(Fireground.SHOULDER_HEIGHT, FALLING));
    withdraw(casualty, floor);
    for (Member partner : team.subList(1, team.size())) {
      // Pacing about, so that only the casualty lies still.
      partner.itinerary().then(go(beside.spot(random), Gait.WALK, routes));
      keepWatch(partner, floor);
    }
  }

  private void keepWatch(Member partner, int floor) {
    partner
        .itinerary()
        .then(
            go(Offices.STOREY.inside(SWEEP.get(0)).spot(random), Gait.SEARCH, routes),
            pause(LOOKING * random.nextDouble()),
            act(aided ? () -> withdraw(partner, floor) : () -> keepWatch(partner, floor)));
  }

  private void rescue(Member rescuer, int floor, Area beside) {
    Itinerary plan = rescuer.itinerary().then(pause(UNTIL_RESCUE));
    Offices.takeStairs(plan, 0, floor, Gait.WALK, routes);
    plan.then(
        go(beside.spot(random), Gait.WALK, routes), pause(FIRST_AID), act(() -> aided = true));
    withdraw(rescuer, floor);
  }

  private void withdraw(Member member, int from) {
    Offices.takeStairs(member.itinerary(), from, 0, Gait.WALK, routes);
    member
        .itinerary()
        .then(
            go(Offices.STOREY.forecourt().spot(random), Gait.WALK, routes),
            pause(CHANGING),
            act(member.air()::replace));
  }
}
