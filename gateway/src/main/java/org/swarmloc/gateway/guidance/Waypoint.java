package org.swarmloc.gateway.guidance;

import org.swarmloc.protocol.Estimate;

/** A place on a route, in metres. */
record Waypoint(double x, double y, int floor) {
  /** What a change of floor counts for, in metres on the level: about two flights of stairs. */
  private static final double STOREY_LENGTH = 8;

  static Waypoint of(Estimate at) {
    return new Waypoint(at.getX(), at.getY(), at.getFloor());
  }

  /** The least that the walk to another place can take, in metres. */
  double walkTo(Waypoint other) {
    double east = other.x - x;
    double north = other.y - y;
    return Math.sqrt(east * east + north * north) + STOREY_LENGTH * Math.abs(other.floor - floor);
  }
}
