package org.swarmloc.gateway.situation;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.swarmloc.estimators.site.Frame;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.text.Json;

/** Rewrites a site's GeoJSON in local metres, keeping every member that it does not know. */
public final class SiteInMetres {
  /** Coordinates are rounded to a tenth of a millimetre. */
  private static final double PER_METRE = 1e4;

  private SiteInMetres() {}

  public static ObjectNode of(Site site) {
    ObjectNode document = document(site);
    boolean inDegrees = document.path("units").asText("").isBlank();
    document.put("type", "FeatureCollection").put("units", "m");
    if (!document.path("features").isArray()) {
      document.putArray("features");
    }
    Frame frame = site.frame().orElse(null);
    if (frame != null) {
      document.putArray("origin").add(frame.origin().lon()).add(frame.origin().lat());
      if (inDegrees) {
        document.remove("bbox");
        document.remove("crs");
        document.get("features").forEach(feature -> project(feature.path("geometry"), frame));
      }
    }
    return document;
  }

  /** The site as it was given, in a copy that may be changed. */
  public static ObjectNode document(Site site) {
    try {
      return (ObjectNode) Json.MAPPER.readTree(site.geoJson());
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("a site's own GeoJSON is not JSON", e);
    }
  }

  private static void project(JsonNode part, Frame frame) {
    if (part.isObject()) {
      project(part.path("coordinates"), frame);
      project(part.path("geometries"), frame);
    } else if (part instanceof ArrayNode list && list.size() >= 2 && list.get(0).isValueNode()) {
      Position local = frame.toLocal(list.get(1).asDouble(), list.get(0).asDouble());
      list.set(0, Math.round(local.x() * PER_METRE) / PER_METRE);
      list.set(1, Math.round(local.y() * PER_METRE) / PER_METRE);
    } else {
      part.forEach(inner -> project(inner, frame));
    }
  }
}
