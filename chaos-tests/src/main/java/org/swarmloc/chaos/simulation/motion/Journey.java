package org.swarmloc.chaos.simulation.motion;

import static org.swarmloc.chaos.simulation.world.World.TICK_SECONDS;

import java.util.ArrayDeque;
import java.util.Deque;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;

/** Steers a body along a route. It moves only the way it faces, and slows down for corners. */
final class Journey implements Errand {
  /** Metres from a corner at which to aim for the next; well within a route's clearance. */
  private static final double ARRIVAL = 0.1;

  /** Radians off course at which a body stops to turn. */
  private static final double TURN_ON_THE_SPOT = 0.8;

  /** The share of its full speed at which a body reaches a corner. */
  private static final double CORNER_SPEED = 0.4;

  private final Coordinate goal;
  private final Gait gait;
  private final Routes routes;
  private final Deque<Coordinate> corners = new ArrayDeque<>();
  private double speed;

  Journey(Coordinate goal, Gait gait, Routes routes) {
    this.goal = goal;
    this.gait = gait;
    this.routes = routes;
  }

  @Override
  public boolean advance(Body body, World world) {
    Coordinate at = body.position();
    if (corners.isEmpty()) {
      corners.addAll(routes.between(at, goal));
    }
    while (Body.distance(at, corners.element()) < ARRIVAL) {
      corners.remove();
      if (corners.isEmpty()) {
        return true;
      }
    }
    Coordinate corner = corners.element();
    double bearing = StrictMath.atan2(corner.y - at.y, corner.x - at.x);
    double offCourse = StrictMath.IEEEremainder(bearing - body.heading(), 2 * Math.PI);
    double turn =
        Math.copySign(Math.min(Math.abs(offCourse), gait.turnRate() * TICK_SECONDS), offCourse);
    double ahead = Body.distance(at, corner);
    speed = Math.min(speed + gait.acceleration() * TICK_SECONDS, speedLimit(ahead, offCourse));
    double step = Math.min(speed * TICK_SECONDS, ahead);
    double course = body.heading() + turn / 2;
    var next =
        new Coordinate(at.x + step * StrictMath.cos(course), at.y + step * StrictMath.sin(course));
    body.turn(turn);
    if (world.terrain().isClear(at, next, 0)) {
      body.moveTo(next);
    } else {
      corners.clear();
    }
    return false;
  }

  private double speedLimit(double ahead, double offCourse) {
    double atCorner = corners.size() == 1 ? 0 : CORNER_SPEED * gait.speed();
    double braking = Math.sqrt(atCorner * atCorner + 2 * gait.acceleration() * ahead);
    double turning = gait.speed() * Math.max(0, 1 - Math.abs(offCourse) / TURN_ON_THE_SPOT);
    return Math.min(braking, turning);
  }
}
