package org.swarmloc.gateway.alerts;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.swarmloc.estimators.site.PlanFeature;

/** The parts of one zone or room on one floor, as a single shape. */
final class Region {
  private final String id;
  private final int floor;
  private final Envelope bounds;
  private final int fingerprint;
  private final List<PlanFeature.Zone> zones = new ArrayList<>();

  /** Outer rings run counter-clockwise and holes clockwise, so that their masses add up. */
  private final List<Coordinate[]> rings = new ArrayList<>();

  Region(String id, List<PlanFeature> parts) {
    this.id = id;
    floor = parts.get(0).floor();
    Geometry shape = parts.get(0).geometry().copy();

    for (PlanFeature part : parts) {
      if (part instanceof PlanFeature.Zone zone) {
        zones.add(zone);
      }
    }
    if (parts.size() > 1) {
      shape = OverlayNGRobust.union(parts.stream().map(it -> it.geometry().copy()).toList());
    }

    bounds = shape.getEnvelopeInternal();
    shape.normalize();
    for (int i = 0; i < shape.getNumGeometries(); i++) {
      if (shape.getGeometryN(i) instanceof Polygon polygon && !polygon.isEmpty()) {
        // In normal form, rings run the other way.
        rings.add(polygon.getExteriorRing().reverse().getCoordinates());
        for (int hole = 0; hole < polygon.getNumInteriorRing(); hole++) {
          rings.add(polygon.getInteriorRingN(hole).reverse().getCoordinates());
        }
      }
    }
    int hash = floor;
    for (Coordinate corner : shape.getCoordinates()) {
      hash = 31 * (31 * hash + Double.hashCode(corner.x)) + Double.hashCode(corner.y);
    }
    fingerprint = hash;
  }

  String id() {
    return id;
  }

  int floor() {
    return floor;
  }

  Envelope bounds() {
    return bounds;
  }

  /** The same for the same shape, in any run. */
  int fingerprint() {
    return fingerprint;
  }

  /** Whether any of its parts is a zone that meets the condition. */
  boolean hasZone(Predicate<PlanFeature.Zone> condition) {
    return zones.stream().anyMatch(condition);
  }

  /** The probability that a node is inside. */
  double mass(PositionGaussian spread) {
    if (spread.floor() != floor) {
      return 0;
    }
    double sum = 0;
    for (Coordinate[] ring : rings) {
      sum += spread.massInside(ring);
    }
    return Math.max(0, Math.min(1, sum));
  }

  /** Whether the nearest edge is further than a margin in metres plus some standard deviations. */
  boolean isFarFrom(PositionGaussian spread, double margin, double deviations) {
    if (spread.floor() != floor) {
      return true;
    }
    var centre = new Coordinate(spread.x(), spread.y());
    for (Coordinate[] ring : rings) {
      for (int i = 1; i < ring.length; i++) {
        Coordinate near = new LineSegment(ring[i - 1], ring[i]).closestPoint(centre);
        double gap = near.distance(centre);
        if (gap <= margin
            || gap
                <= margin
                    + deviations
                        * spread.along((near.x - centre.x) / gap, (near.y - centre.y) / gap)) {
          return false;
        }
      }
    }
    return true;
  }
}
