package org.swarmloc.estimators.site;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryComponentFilter;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.Json;

/** Turns GeoJSON geometry into valid JTS geometry in the site's metres. */
final class Shapes {
  /** In metres. A room's coordinates taken for degrees span hundreds of kilometres. */
  private static final double MAX_REACH = 100_000;

  /** In metres; leaves room for UTM coordinates. */
  private static final int MAX_COORDINATE = 10_000_000;

  private static final String UNITS_ADVICE =
      "; if the coordinates are metres, add \"units\": \"m\" at the top of the site";
  private static final String SWAP_ADVICE =
      "; are the two swapped? GeoJSON has the longitude first";
  private static final GeometryFactory FACTORY = new GeometryFactory();

  private final boolean inMetres;
  private @Nullable Frame frame;

  /** A site in degrees that names no origin takes its first position for one. */
  Shapes(boolean inMetres, @Nullable Frame frame) {
    this.inMetres = inMetres;
    this.frame = frame;
  }

  @Nullable Frame frame() {
    return frame;
  }

  /** The position of a Point, or of the MultiPoint of one that GIS tools make of it. */
  JsonNode point(JsonMembers feature, JsonNode geometry) {
    List<JsonNode> points = parts(feature, geometry, "Point");
    if (points.size() != 1) {
      throw feature.fault("an anchor must be one point, not " + points.size());
    }
    return points.get(0);
  }

  Geometry lines(JsonMembers feature, JsonNode geometry) {
    if (geometry.path("type").asText().endsWith("Polygon")) {
      return settled(area(feature, geometry).getBoundary());
    }
    var lines = new ArrayList<Geometry>();
    for (JsonNode part : parts(feature, geometry, "LineString")) {
      List<Coordinate> path = path(feature, part);
      if (path.size() < 2) {
        throw feature.fault("a line needs two different points");
      }
      lines.add(FACTORY.createLineString(path.toArray(Coordinate[]::new)));
    }
    return settled(FACTORY.buildGeometry(lines));
  }

  /** The parts of a MultiPolygon may touch or overlap; they are joined. */
  Geometry area(JsonMembers feature, JsonNode geometry) {
    var polygons = new ArrayList<Geometry>();
    for (JsonNode part : parts(feature, geometry, "Polygon")) {
      polygons.add(polygon(feature, part));
    }
    Geometry all = FACTORY.buildGeometry(polygons);
    return settled(polygons.size() == 1 || all.isValid() ? all : OverlayNGRobust.union(polygons));
  }

  Position position(JsonMembers feature, JsonNode position) {
    if (!position.isArray() || position.size() < 2) {
      throw feature.fault(
          "a position must be two or three numbers, not " + JsonMembers.show(position));
    }
    double x = feature.number("a coordinate", position.get(0), -MAX_COORDINATE, MAX_COORDINATE);
    double y = feature.number("a coordinate", position.get(1), -MAX_COORDINATE, MAX_COORDINATE);
    if (inMetres) {
      return new Position(x, y);
    }
    if (Math.abs(x) > 180 || Math.abs(y) > 90) {
      boolean swapped = Math.abs(x) <= 90 && Math.abs(y) <= 180;
      throw feature.fault(
          position
              + " is not a longitude and a latitude"
              + (swapped ? SWAP_ADVICE : "")
              + UNITS_ADVICE);
    }
    if (frame == null) {
      frame = Frame.at(y, x);
    }
    Position local = frame.toLocal(y, x);
    double reach = Math.hypot(local.x(), local.y());
    if (reach > MAX_REACH) {
      Position other = frame.toLocal(x, y);
      boolean swapped = Math.hypot(other.x(), other.y()) <= MAX_REACH;
      throw feature.fault(
          "as longitude and latitude, "
              + position
              + " is "
              + Math.round(reach / 1000)
              + " km from the site's origin, and the limit is "
              + Math.round(MAX_REACH / 1000)
              + (swapped ? SWAP_ADVICE : "")
              + UNITS_ADVICE);
    }
    return local;
  }

  private Geometry polygon(JsonMembers feature, JsonNode outlines) {
    var rings = new ArrayList<LinearRing>();
    for (JsonNode outline : elements(feature, outlines)) {
      List<Coordinate> path = path(feature, outline);
      if (!path.get(0).equals2D(path.get(path.size() - 1))) {
        path.add(path.get(0).copy());
      }
      if (path.size() < 4) {
        throw feature.fault("a polygon needs three different corners");
      }
      rings.add(FACTORY.createLinearRing(path.toArray(Coordinate[]::new)));
    }
    Polygon polygon =
        FACTORY.createPolygon(
            rings.get(0), rings.subList(1, rings.size()).toArray(LinearRing[]::new));
    var check = new IsValidOp(polygon);
    check.setSelfTouchingRingFormingHoleValid(true);
    TopologyValidationError error = check.getValidationError();
    // Rings that only touch leave no doubt of what is inside, so they are mended.
    if (error == null || error.getErrorType() == TopologyValidationError.DISCONNECTED_INTERIOR) {
      return polygon.isValid() ? polygon : GeometryFixer.fix(polygon);
    }
    String cause =
        switch (error.getErrorType()) {
          case TopologyValidationError.HOLE_OUTSIDE_SHELL -> "has a hole outside its outline";
          case TopologyValidationError.NESTED_HOLES -> "has a hole inside a hole";
          default -> "crosses itself";
        };
    throw feature.fault("the polygon " + cause + " near " + asWritten(error.getCoordinate()));
  }

  /** A point as the site's file would have it. */
  JsonNode written(Coordinate at) {
    if (inMetres || frame == null) {
      return Json.MAPPER.createArrayNode().add(at.x).add(at.y);
    }
    LatLon point = frame.toGlobe(at.x, at.y);
    return Json.MAPPER.createArrayNode().add(point.lon()).add(point.lat());
  }

  private String asWritten(Coordinate at) {
    if (inMetres || frame == null) {
      return String.format(Locale.ROOT, "[%.2f, %.2f]", at.x, at.y);
    }
    LatLon point = frame.toGlobe(at.x, at.y);
    return String.format(Locale.ROOT, "[%.7f, %.7f]", point.lon(), point.lat());
  }

  private List<Coordinate> path(JsonMembers feature, JsonNode positions) {
    var path = new ArrayList<Coordinate>();
    for (JsonNode position : elements(feature, positions)) {
      Position local = position(feature, position);
      var next = new Coordinate(local.x(), local.y());
      if (path.isEmpty() || !path.get(path.size() - 1).equals2D(next)) {
        path.add(next);
      }
    }
    return path;
  }

  private static List<JsonNode> parts(JsonMembers feature, JsonNode geometry, String type) {
    String found = geometry.path("type").asText();
    if (found.equalsIgnoreCase(type)) {
      return List.of(geometry.path("coordinates"));
    }
    if (found.equalsIgnoreCase("Multi" + type)) {
      return elements(feature, geometry.path("coordinates"));
    }
    throw feature.fault(
        "the geometry must be a " + type + (found.isEmpty() ? "" : ", not " + Ids.quote(found)));
  }

  private static List<JsonNode> elements(JsonMembers feature, JsonNode array) {
    if (!array.isArray() || array.isEmpty()) {
      throw feature.fault("expected a list of coordinates, not " + JsonMembers.show(array));
    }
    var elements = new ArrayList<JsonNode>();
    array.forEach(elements::add);
    return elements;
  }

  /** JTS caches envelopes on first use; filling them now lets threads share the geometry. */
  private static Geometry settled(Geometry geometry) {
    geometry.apply((GeometryComponentFilter) Geometry::getEnvelopeInternal);
    return geometry;
  }
}
