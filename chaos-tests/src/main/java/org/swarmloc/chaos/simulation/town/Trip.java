package org.swarmloc.chaos.simulation.town;

import java.util.Random;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.chaos.simulation.motion.Errand;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.maps.roads.RoadRoute;
import org.swarmloc.estimators.maps.roads.Spot;

/** Travels a route in the right-hand lane, slowing for corners and waiting now and then. */
public final class Trip implements Errand {
  /** In m/s: on foot and by bicycle; and of a car, as a share of the limit. */
  private static final double WALKING = 1.5;

  private static final double CYCLING = 5.5;
  private static final double DRIVING = 0.95;

  /** In m/s² and m/s. */
  private static final double ACCELERATION = 2;

  private static final double CORNERING = 5;

  /** In metres: how far ahead a corner is seen, and how far the lane is from the centre line. */
  private static final double AHEAD = 30;

  private static final double LANE = 1.7;

  /** The cosine of the least turn that is a corner. */
  private static final double CORNER = 0.7;

  /** The mean metres between two red lights, and the longest wait in seconds. */
  private static final double LIGHTS = 1200;

  private static final double LONGEST_WAIT = 30;

  private final RoadNetwork roads;
  private final RoadRoute route;
  private final Mode mode;
  private final Random random;
  private double station;
  private double speed;
  private double light;
  private double waiting;

  /** Someone with priority waits at no light. */
  public Trip(Town town, RoadRoute route, Mode mode, boolean priority, Random random) {
    roads = town.roads();
    this.route = route;
    this.mode = mode;
    this.random = random;
    light = priority ? Double.POSITIVE_INFINITY : 2 * LIGHTS * random.nextDouble();
  }

  @Override
  public boolean advance(Body body, World world) {
    boolean arrived = advance(World.TICK_SECONDS);
    body.moveTo(position());
    return arrived;
  }

  /** Whether it has arrived. */
  boolean advance(double seconds) {
    if (station >= light) {
      waiting = LONGEST_WAIT * random.nextDouble();
      light += 2 * LIGHTS * random.nextDouble();
    }
    waiting -= seconds;
    double toStop = Math.sqrt(2 * ACCELERATION * (route.length() - station));
    double wanted = waiting > 0 ? 0 : Math.min(toStop, cruise());
    double change = ACCELERATION * seconds;
    speed += Math.max(-change, Math.min(change, wanted - speed));
    station = Math.min(route.length(), station + speed * seconds);
    return station >= route.length();
  }

  private double cruise() {
    Spot here = route.at(station);
    Spot ahead = route.at(station + AHEAD);
    double free =
        switch (mode) {
          case FOOT -> WALKING;
          case BICYCLE -> CYCLING;
          case CAR -> DRIVING * roads.road(here.arc()).speed();
        };
    boolean corner = here.east() * ahead.east() + here.north() * ahead.north() < CORNER;
    return corner ? Math.min(CORNERING, free) : free;
  }

  /** The mean of two points of the lane a car's length apart, which rounds the corners. */
  public Coordinate position() {
    Spot rear = route.at(station - LANE);
    Spot front = route.at(station + LANE);
    return new Coordinate(
        (rear.x() + front.x() + LANE * (rear.north() + front.north())) / 2,
        (rear.y() + front.y() - LANE * (rear.east() + front.east())) / 2);
  }
}
