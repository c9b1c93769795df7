package org.swarmloc.estimators.maps.radio;

/** A point of a floor, in the site's metres. */
public record Place(int floor, double x, double y) {
  /** In metres, whatever the floors. */
  public double distance(Place other) {
    double dx = x - other.x;
    double dy = y - other.y;
    return Math.sqrt(dx * dx + dy * dy);
  }

  /** That share of the way to another place, on the floor of the nearer. */
  public Place towards(Place other, double share) {
    return new Place(
        share < 0.5 ? floor : other.floor, x + share * (other.x - x), y + share * (other.y - y));
  }
}
