package org.swarmloc.devices.decoding;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.Json;

/**
 * Fills in a site's GeoJSON with the anchors that devices report. Such an anchor keeps the report
 * in its property {@code reported}. While it stands there it follows later reports; once a person
 * has placed an anchor, it stays.
 */
public final class SiteAnchors {
  /** A site with this many gets no more, so that a babbling device cannot fill the disk. */
  public static final int MAX_ANCHORS = 10_000;

  /** In metres: beyond this, a device and a person disagree by more than a tape measure would. */
  private static final double DISAGREEMENT = 0.5;

  private static final String REPORTED = "reported";

  private final ObjectNode site;
  private final Map<String, ObjectNode> anchors = new HashMap<>();
  private boolean changed;

  /** From the text of a valid site. */
  public SiteAnchors(String geoJson) {
    try {
      site = (ObjectNode) Json.MAPPER.readTree(geoJson);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("not a site", e);
    }
    for (JsonNode feature : site.path("features")) {
      JsonNode properties = feature.path("properties");
      if (text(properties, "kind").orElse("").equalsIgnoreCase("anchor")) {
        anchors.put(
            text(properties, "id").or(() -> text(feature, "id")).orElse(""), (ObjectNode) feature);
      }
    }
  }

  /** Takes a report, and says why if the site does not then agree with it. */
  public Optional<String> take(ReportedAnchor report) {
    String name = "anchor " + Ids.quote(report.id());
    if (text(site, "units").isEmpty() && !site.path("features").isEmpty()) {
      return Optional.of(name + " is reported in metres, and the site is in degrees");
    }
    ObjectNode feature = anchors.get(report.id());
    if (feature == null) {
      if (anchors.size() >= MAX_ANCHORS) {
        return Optional.of(name + " is not added to a site that has " + MAX_ANCHORS);
      }
      feature =
          site.put("units", "m").withArrayProperty("features").addObject().put("type", "Feature");
      feature.putObject("properties").put("kind", "anchor").put("id", report.id());
      anchors.put(report.id(), feature);
    }
    JsonNode at = feature.at("/geometry/coordinates");
    if (at.isEmpty() || samePlace(at, feature.at("/properties/" + REPORTED))) {
      ArrayNode place = site.arrayNode().add(report.x()).add(report.y()).add(report.z());
      changed |= !samePlace(at, place);
      feature.putObject("geometry").put("type", "Point").set("coordinates", place);
      feature.withObjectProperty("properties").set(REPORTED, place);
      return Optional.empty();
    }
    double apart =
        Math.hypot(at.path(0).asDouble() - report.x(), at.path(1).asDouble() - report.y());
    return apart > DISAGREEMENT
        ? Optional.of(
            name
                + " is reported "
                + Decimals.fixed(apart, 1)
                + " m from its place in the site, which stands")
        : Optional.empty();
  }

  /** GIS tools save names in any case. */
  private static Optional<String> text(JsonNode parent, String name) {
    return parent.properties().stream()
        .filter(member -> Ids.trim(member.getKey()).equalsIgnoreCase(name))
        .map(member -> Ids.trim(member.getValue().asText("")))
        .filter(text -> !text.isEmpty())
        .findFirst();
  }

  private static boolean samePlace(JsonNode one, JsonNode other) {
    return one.size() == other.size()
        && IntStream.range(0, one.size())
            .allMatch(i -> one.path(i).asDouble() == other.path(i).asDouble());
  }

  public boolean changed() {
    return changed;
  }

  public String geoJson() {
    return site.toString();
  }
}
