package org.swarmloc.estimators.maps.radio;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.operation.buffer.BufferOp;
import org.locationtech.jts.operation.buffer.BufferParameters;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Site;

/** The walls of one floor as a signal meets them: doors are holes. */
final class Walls {
  /** In dB at 2.4 GHz, for a wall that names its material but no loss. Round, usual figures. */
  private static final Map<String, Double> LOSS_BY_MATERIAL =
      Map.of(
          "drywall", 2.0, "glass", 2.0, "wood", 4.0, "brick", 7.0, "concrete", 12.0, "metal", 25.0);

  /** In dB: between a partition and masonry. */
  private static final double USUAL_LOSS = 5;

  /** In metres: a door that was drawn this near a wall is in it. */
  private static final double DOOR_REACH = 0.2;

  /** In metres: how wide of a corner a path passes. */
  private static final double CLEARANCE = 0.1;

  /** In metres: a long path is tried this far first, and then twice as far each time. */
  private static final double FIRST_STRETCH = 60;

  private record Piece(LineSegment line, double loss) {}

  private final STRtree pieces = new STRtree();
  private final List<Coordinate> corners = new ArrayList<>();

  Walls(Site site, int floor) {
    List<Geometry> doors =
        site.plan(PlanFeature.Door.class).stream()
            .filter(door -> door.floor() == floor)
            .map(door -> door.geometry().buffer(DOOR_REACH, 1, BufferParameters.CAP_FLAT))
            .toList();
    Geometry holes = doors.isEmpty() ? null : OverlayNGRobust.union(doors);
    var square =
        new BufferParameters(1, BufferParameters.CAP_SQUARE, BufferParameters.JOIN_MITRE, 2);
    for (var wall : site.plan(PlanFeature.Wall.class)) {
      if (wall.floor() == floor) {
        Geometry solid =
            holes == null
                ? wall.geometry()
                : OverlayNGRobust.overlay(wall.geometry(), holes, OverlayNG.DIFFERENCE);
        index(solid, lossOf(wall));
        corners.addAll(List.of(BufferOp.bufferOp(solid, CLEARANCE, square).getCoordinates()));
      }
    }
    pieces.build();
  }

  /** The points at which a path may turn: just clear of each end and bend of a wall. */
  List<Coordinate> corners() {
    return corners.stream().distinct().toList();
  }

  /**
   * The same as below, but it may be infinite once a part of the path has lost more than the most.
   */
  double between(Coordinate from, Coordinate to, double most) {
    var path = new LineSegment(from, to);
    for (double share = FIRST_STRETCH / path.getLength(); share < 0.5; share *= 2) {
      if (between(from, path.pointAlong(share)) > most) {
        return Double.POSITIVE_INFINITY;
      }
    }
    return between(from, to);
  }

  /** The sum over the walls on a straight path, in dB. */
  double between(Coordinate from, Coordinate to) {
    var path = new LineSegment(from, to);
    double loss = 0;
    for (Object found : pieces.query(new Envelope(from, to))) {
      var piece = (Piece) found;
      // An end that lies on the path counts as left of it, so a joint is crossed only once.
      if ((path.orientationIndex(piece.line.p0) >= 0) != (path.orientationIndex(piece.line.p1) >= 0)
          && piece.line.orientationIndex(from) * piece.line.orientationIndex(to) < 0) {
        loss += piece.loss;
      }
    }
    return loss;
  }

  private static double lossOf(PlanFeature.Wall wall) {
    String material = wall.material().orElse("").toLowerCase(Locale.ROOT);
    return wall.loss().orElse(LOSS_BY_MATERIAL.getOrDefault(material, USUAL_LOSS));
  }

  private void index(Geometry lines, double loss) {
    for (int part = 0; part < lines.getNumGeometries(); part++) {
      Coordinate[] points = lines.getGeometryN(part).getCoordinates();
      for (int i = 1; i < points.length; i++) {
        var line = new LineSegment(points[i - 1], points[i]);
        pieces.insert(new Envelope(line.p0, line.p1), new Piece(line, loss));
      }
    }
  }
}
