package org.swarmloc.estimators.maps.plan;

import java.util.Optional;
import org.locationtech.jts.algorithm.MinimumDiameter;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * The narrowest straight strip that holds a floor's outline.
 *
 * @param east with {@code north}, the unit vector across it
 * @param middle where its centre line is along that vector, in metres
 */
public record FloorStrip(double east, double north, double middle, double width) {
  static Optional<FloorStrip> of(Geometry outline) {
    Coordinate[] ends = new MinimumDiameter(outline).getDiameter().getCoordinates();
    double width = ends.length < 2 ? 0 : ends[0].distance(ends[1]);
    if (width == 0) {
      return Optional.empty();
    }
    double east = (ends[1].x - ends[0].x) / width;
    double north = (ends[1].y - ends[0].y) / width;
    return Optional.of(
        new FloorStrip(east, north, east * ends[0].x + north * ends[0].y + width / 2, width));
  }
}
