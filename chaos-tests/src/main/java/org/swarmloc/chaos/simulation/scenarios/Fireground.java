package org.swarmloc.chaos.simulation.scenarios;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.swarmloc.chaos.simulation.Participant;
import org.swarmloc.chaos.simulation.Simulation;
import org.swarmloc.chaos.simulation.motion.Routes;
import org.swarmloc.chaos.simulation.sensors.AirCylinder;
import org.swarmloc.chaos.simulation.sensors.Barometer;
import org.swarmloc.chaos.simulation.sensors.GnssReceiver;
import org.swarmloc.chaos.simulation.sensors.RangingTag;
import org.swarmloc.chaos.simulation.sensors.Sensor;
import org.swarmloc.chaos.simulation.sensors.StepCounter;
import org.swarmloc.chaos.simulation.sensors.UwbChannel;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement.TypeCase;

/**
 * Pairs of firefighters search the three storeys of the {@link Offices}, of which the site that
 * users get knows nothing: it has the register and two rules, and neither a plan nor anchors.
 */
final class Fireground {
  /** More would not fit on the stairs. */
  private static final int MAX_NODES = 60;

  /** Metres: a tag on the shoulder strap, and the room that people leave to walls. */
  static final double SHOULDER_HEIGHT = 1.4;

  private static final double CLEARANCE = 0.35;

  /** The site's rules: bar of air, and metres from one's partner. */
  private static final double LOW_AIR = 100;

  private static final double APART = 15;

  /** Bar in the one cylinder that was not refilled, which is low within five minutes. */
  private static final double PART_USED = 130;

  private static final RangingTag.Duty DUTY = new RangingTag.Duty(0.5, 0.5, 0, 3);

  /** The first pairs, by their place in the register. Further ones are engines. */
  private static final int LADDER = 0;

  private static final int RESCUE = 3;
  private static final int COMMAND = 4;
  private static final List<String> TEAMS =
      List.of("Ladder 1", "Engine 1", "Engine 2", "Rescue 1", "Command 1");

  private Fireground() {}

  static Simulation stage(int nodes, Random random) {
    if (nodes > MAX_NODES) {
      throw new BadInputException("nodes", "must be 1 to " + MAX_NODES + ", not " + nodes);
    }
    var real = new Drawing();
    for (int floor = Offices.FLOORS - 1; floor >= 0; floor--) {
      Offices.drawStorey(real, floor);
    }
    Offices.STOREY.drawEntrance(real);
    real.node("*", NodeKind.PERSON, SHOULDER_HEIGHT);
    var world = new World(real.site());
    var channel = new UwbChannel(world.terrain(), random.nextLong());
    var search = new StoreySearch(new Routes(world.terrain(), CLEARANCE), random.nextLong());

    List<Participant> participants = new ArrayList<>();
    for (int first = 0; first < nodes; first += 2) {
      int pair = first / 2;
      List<StoreySearch.Member> members = new ArrayList<>();
      for (int node = first; node < Math.min(nodes, first + 2); node++) {
        Area start = pair == COMMAND ? Offices.STOREY.commandPost() : Offices.STOREY.forecourt();
        Body body = world.place(idOf(node), start.spot(random), Math.PI / 2);
        var air = new AirCylinder(node == 3 ? PART_USED : AirCylinder.FULL, random.nextLong());
        var member = new StoreySearch.Member(body, air);
        members.add(member);
        List<Sensor> sensors = new ArrayList<>();
        sensors.add(new GnssReceiver(random.nextLong()));
        sensors.add(new StepCounter(random.nextLong()));
        sensors.add(new Barometer(random.nextLong()));
        sensors.add(new RangingTag(DUTY, channel, random.nextLong()));
        if (pair != COMMAND) {
          sensors.add(air);
        }
        participants.add(new Participant(body, member.itinerary(), sensors));
      }
      if (pair == RESCUE) {
        search.standBy(members);
      } else if (pair != COMMAND) {
        search.assign(members, Offices.FLOORS - 1 - pair % Offices.FLOORS, pair == LADDER);
      }
    }
    List<TypeCase> types =
        List.of(TypeCase.RANGE, TypeCase.STEP, TypeCase.FIX, TypeCase.PRESSURE, TypeCase.TELEMETRY);
    return new Simulation(world, participants, types, List::of).knownAs(register(nodes).site());
  }

  private static Drawing register(int nodes) {
    var known = new Drawing();
    known.rule("threshold").put("name", "air").put("below", LOW_AIR);
    known.rule("separation").put("team", "*").put("beyond", APART);
    for (int node = 0; node < nodes; node++) {
      int pair = node / 2;
      var entry = known.node(idOf(node), NodeKind.PERSON, SHOULDER_HEIGHT);
      entry.put("name", teamOf(pair) + " " + dutyOf(node)).put("team", teamOf(pair));
      if (pair == RESCUE || pair == COMMAND) {
        entry.put("standby", true);
      }
    }
    // On the register, and never heard: the radio was left in the cab.
    known
        .node("e1-driver", NodeKind.PERSON, SHOULDER_HEIGHT)
        .put("name", "Engine 1 driver")
        .put("team", "Engine 1");
    return known;
  }

  private static String teamOf(int pair) {
    return pair < TEAMS.size() ? TEAMS.get(pair) : "Engine " + (pair - 2);
  }

  private static String dutyOf(int node) {
    List<String> duties =
        switch (node / 2) {
          case LADDER -> List.of("search", "lead");
          case RESCUE -> List.of("lead", "medic");
          case COMMAND -> List.of("chief", "entry");
          default -> List.of("lead", "nozzle");
        };
    return duties.get(node % 2);
  }

  /** Such as "e1-lead". */
  private static String idOf(int node) {
    String team = teamOf(node / 2);
    String number = team.substring(team.indexOf(' ') + 1);
    return Character.toLowerCase(team.charAt(0)) + number + "-" + dutyOf(node);
  }
}
