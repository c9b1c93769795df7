package org.swarmloc.estimators.maps.roads;

/**
 * A place on a road, and a direction of travel.
 *
 * @param offset metres from the start of the arc
 * @param east with north, the direction as a unit vector
 */
public record Spot(int arc, double offset, double x, double y, double east, double north) {
  public double distance(double toX, double toY) {
    return Math.sqrt((x - toX) * (x - toX) + (y - toY) * (y - toY));
  }
}
