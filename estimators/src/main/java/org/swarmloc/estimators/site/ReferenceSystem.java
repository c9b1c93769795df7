package org.swarmloc.estimators.site;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateTransform;
import org.locationtech.proj4j.CoordinateTransformFactory;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;

/** What the {@code crs} member names, which GIS tools write for a layer that is not in WGS 84. */
record ReferenceSystem(String name) {
  private static final Pattern WGS_84 = Pattern.compile("(?i)|.*(CRS:?84|EPSG\\D.*\\b(4326|4979))");

  /** As in EPSG:3857, urn:ogc:def:crs:EPSG:6.6:3857, or the same in a URL. */
  private static final Pattern CODE =
      Pattern.compile("(?i).*?(EPSG|ESRI)(?:[:/][\\d.]*)?[:/](\\d{3,6})");

  /** Empty for WGS 84's longitude and latitude, which GeoJSON has anyway. */
  static Optional<ReferenceSystem> of(JsonNode crs) {
    JsonNode code = crs.at("/properties/code");
    String name =
        crs.isTextual()
            ? crs.asText()
            : code.isMissingNode()
                ? crs.at("/properties/name").asText("")
                : "EPSG:" + code.asText();
    String shortened = name.strip().substring(0, Math.min(name.strip().length(), Ids.MAX_LENGTH));
    return Optional.of(shortened)
        .filter(it -> !WGS_84.matcher(it).matches())
        .map(ReferenceSystem::new);
  }

  /**
   * Rewrites the features' coordinates as longitude and latitude.
   *
   * @return false, having changed nothing, if the system is not known
   */
  boolean toDegrees(String place, JsonNode features) {
    Optional<CoordinateTransform> transform = transform();
    try {
      transform.ifPresent(it -> features.forEach(one -> convert(one.path("geometry"), it)));
    } catch (Proj4jException | IllegalStateException | IllegalArgumentException e) {
      throw new BadInputException(
          place,
          "a position lies outside the crs " + Ids.quote(name) + "; is that the right one?",
          e);
    }
    return transform.isPresent();
  }

  private Optional<CoordinateTransform> transform() {
    Matcher code = CODE.matcher(name);
    if (!code.matches()) {
      return Optional.empty();
    }
    try {
      var systems = new CRSFactory();
      return Optional.of(
          new CoordinateTransformFactory()
              .createTransform(
                  systems.createFromName(code.group(1) + ":" + code.group(2)),
                  systems.createFromParameters("WGS 84", "+proj=longlat +datum=WGS84")));
    } catch (Proj4jException | IllegalStateException unknown) {
      return Optional.empty();
    }
  }

  private static void convert(JsonNode part, CoordinateTransform transform) {
    if (part.isObject()) {
      convert(part.path("coordinates"), transform);
      convert(part.path("geometries"), transform);
    } else if (part instanceof ArrayNode list && list.size() >= 2 && list.get(0).isValueNode()) {
      var from =
          new ProjCoordinate(list.get(0).asDouble(Double.NaN), list.get(1).asDouble(Double.NaN));
      // What is no number is left for the reader, whose message names the feature.
      if (from.hasValidXandYOrdinates()) {
        ProjCoordinate to = transform.transform(from, new ProjCoordinate());
        if (!(Math.abs(to.x) <= 180 && Math.abs(to.y) <= 90)) {
          throw new IllegalArgumentException("not on the globe");
        }
        list.set(0, to.x).set(1, to.y);
      }
    } else {
      part.forEach(inner -> convert(inner, transform));
    }
  }
}
