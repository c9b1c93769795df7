package org.swarmloc.chaos.simulation.scenarios;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.chaos.simulation.Participant;
import org.swarmloc.chaos.simulation.Simulation;
import org.swarmloc.chaos.simulation.motion.Routes;
import org.swarmloc.chaos.simulation.sensors.GnssReceiver;
import org.swarmloc.chaos.simulation.sensors.Odometer;
import org.swarmloc.chaos.simulation.sensors.RangingTag;
import org.swarmloc.chaos.simulation.sensors.Sensor;
import org.swarmloc.chaos.simulation.sensors.StartMark;
import org.swarmloc.chaos.simulation.sensors.UwbChannel;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.estimators.site.NodeKind;

/** Fire crews search a building, far beyond their anchors. More nodes fill more buildings. */
final class Responders {
  private static final List<CrewRole> ROLES = List.of(CrewRole.values());
  private static final int CREWS_PER_BUILDING = 2;

  /** Metres: a tag on the shoulder strap, and one on a small robot's mast. */
  private static final double SHOULDER_HEIGHT = 1.4;

  private static final double MAST_HEIGHT = 0.6;

  /** Metres that people keep from walls: half the width of their shoulders. */
  private static final double CLEARANCE = 0.35;

  /** Up to six ranges a second, which two crews can share on one channel at 6.8 Mbit/s. */
  private static final RangingTag.Duty DUTY = new RangingTag.Duty(0.5, 0.5, 1, 2);

  private Responders() {}

  static Simulation stage(int nodes, Random random) {
    var drawing = new Drawing();
    List<Building> buildings = buildings(1 + (crewOf(nodes - 1) - 1) / CREWS_PER_BUILDING);
    buildings.forEach(building -> building.draw(drawing));
    for (int node = 0; node < nodes; node++) {
      CrewRole role = roleOf(node);
      boolean robot = role.kit == CrewRole.Kit.ROBOT;
      drawing
          .node(
              role.id(crewOf(node)),
              robot ? NodeKind.ROBOT : NodeKind.PERSON,
              robot ? MAST_HEIGHT : SHOULDER_HEIGHT)
          .put("name", role.title(crewOf(node)))
          .put("team", role.team(crewOf(node)));
    }
    var world = new World(drawing.site());
    var routes = new Routes(world.terrain(), CLEARANCE);
    var channel = new UwbChannel(world.terrain(), random.nextLong());
    List<Participant> participants = new ArrayList<>();
    for (int number = 1; number <= crewOf(nodes - 1); number++) {
      Building building = buildings.get((number - 1) / CREWS_PER_BUILDING);
      var crew = new Crew(world, building, routes, number == 1, new Random(random.nextLong()));
      for (CrewRole role : ROLES.subList(0, Math.min(ROLES.size(), nodes - participants.size()))) {
        Body body = world.place(role.id(number), building.forecourt().spot(random), Math.PI / 2);
        participants.add(
            new Participant(body, crew.orders(role, body), sensors(role.kit, channel, random)));
      }
    }
    return new Simulation(world, participants);
  }

  private static List<Building> buildings(int count) {
    int perStreet = (int) Math.ceil(Math.sqrt(count));
    List<Building> buildings = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int street = i / perStreet;
      var origin = new Coordinate(i % perStreet * Building.PITCH_X, street * Building.PITCH_Y);
      buildings.add(new Building(origin, i == 0 ? "" : " " + (i + 1)));
    }
    return buildings;
  }

  private static List<Sensor> sensors(CrewRole.Kit kit, UwbChannel channel, Random random) {
    List<Sensor> sensors = new ArrayList<>();
    if (kit == CrewRole.Kit.ROBOT) {
      sensors.add(new StartMark(random.nextLong()));
      sensors.add(new Odometer(Odometer.Grade.WHEELS, random.nextLong()));
    }
    if (kit == CrewRole.Kit.BOOT || kit == CrewRole.Kit.BOOT_AND_GNSS) {
      sensors.add(new Odometer(Odometer.Grade.FOOT, random.nextLong()));
    }
    if (kit == CrewRole.Kit.GNSS || kit == CrewRole.Kit.BOOT_AND_GNSS) {
      sensors.add(new GnssReceiver(random.nextLong()));
    }
    sensors.add(new RangingTag(DUTY, channel, random.nextLong()));
    return sensors;
  }

  private static CrewRole roleOf(int node) {
    return ROLES.get(node % ROLES.size());
  }

  private static int crewOf(int node) {
    return node / ROLES.size() + 1;
  }
}
