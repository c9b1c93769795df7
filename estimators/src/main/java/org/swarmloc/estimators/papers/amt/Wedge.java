package org.swarmloc.estimators.papers.amt;

import java.util.List;
import org.swarmloc.estimators.maps.cells.Sector;
import org.swarmloc.estimators.site.Position;

/**
 * The directions from a mast in which a phone lies.
 *
 * @param east with north, the middle one as a unit vector
 * @param cosine of the angle to either edge
 */
record Wedge(Position mast, double east, double north, double cosine) {
  /** An antenna is heard a little outside its sector. */
  private static final double MARGIN = Math.toRadians(10);

  /**
   * For the different cells of one mast that are heard: one's sector, or the angle between them.
   */
  static Wedge of(List<Sector> cells) {
    Sector first = cells.get(0);
    double[] bearings =
        cells.stream().filter(Sector::isDirected).mapToDouble(Sector::bearing).sorted().toArray();
    if (bearings.length < cells.size()) {
      return of(first.mast(), 0, Math.PI);
    }
    int last = bearings.length - 1;
    double widestGap = bearings[0] + 2 * Math.PI - bearings[last];
    double start = bearings[0];
    for (int i = 0; i < last; i++) {
      if (bearings[i + 1] - bearings[i] > widestGap) {
        widestGap = bearings[i + 1] - bearings[i];
        start = bearings[i + 1];
      }
    }
    double between = 2 * Math.PI - widestGap;
    if (between < MARGIN) {
      return of(first.mast(), first.bearing(), first.halfWidth());
    }
    // Antennas all round are heard only from near the mast, on any side.
    return of(
        first.mast(), start + between / 2, between > Math.PI + MARGIN ? Math.PI : between / 2);
  }

  private static Wedge of(Position mast, double bearing, double halfWidth) {
    double edge = halfWidth + MARGIN;
    return new Wedge(
        mast, Math.cos(bearing), Math.sin(bearing), edge < Math.PI ? Math.cos(edge) : -2);
  }

  boolean holds(Position point) {
    double dx = point.x() - mast.x();
    double dy = point.y() - mast.y();
    return dx * east + dy * north >= cosine * Math.sqrt(dx * dx + dy * dy);
  }
}
