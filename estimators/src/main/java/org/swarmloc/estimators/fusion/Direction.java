package org.swarmloc.estimators.fusion;

import java.util.List;

/** The direction and distance in the plane from another radio to this node. */
record Direction(double east, double north, double metres) {
  /** In metres. Nearer than this, the direction fades to nothing. */
  private static final double NEAR = 1;

  /** Makes the share of a clump a half when the bearings scatter by about 25 degrees. */
  private static final int SHARPNESS = 8;

  static Direction of(double dx, double dy) {
    double metres = Math.max(NEAR, Math.hypot(dx, dy));
    return new Direction(dx / metres, dy / metres, metres);
  }

  /** The part, to the left of this direction, of the vector that starts at that index. */
  double across(double[] vector, int first) {
    return east * vector[first + 1] - north * vector[first];
  }

  /** From 0 if the links' anchors surround the point, to 1 if all lie in this direction. */
  double clumped(List<Link> links, double x, double y) {
    double sum = 0;
    for (Link link : links) {
      if (link.anchor && link.far.length > 0) {
        Direction other = of(x - link.far[0], y - link.far[1]);
        sum += east * other.east + north * other.north;
      }
    }
    return links.size() < 2 ? 0 : Math.pow(Math.max(0, sum / links.size()), SHARPNESS);
  }
}
