package org.swarmloc.estimators.model;

/**
 * Where a radio is, in the site's metres, and which way it faces.
 *
 * @param z above the site's datum. A radio whose height nothing tells is level with the node
 * @param heading in radians, counter-clockwise from east; 0 unless it is {@linkplain Reading#needs
 *     needed}
 */
public record Pose(double x, double y, double z, double heading) {
  /** The distance in space, in metres. */
  public double distanceTo(Pose other) {
    double dx = x - other.x;
    double dy = y - other.y;
    double dz = z - other.z;
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  /** The unit vector from another pose to this one, which is the gradient of their distance. */
  public Pose awayFrom(Pose other) {
    double metres = Math.max(Double.MIN_NORMAL, distanceTo(other));
    return new Pose((x - other.x) / metres, (y - other.y) / metres, (z - other.z) / metres, 0);
  }

  /** This pose, with each of its four numbers changed by so much. */
  public Pose plus(double east, double north, double up, double turn) {
    return new Pose(x + east, y + north, z + up, heading + turn);
  }
}
