package org.swarmloc.protocol.codec;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Json;

/** Each line of a GeoJSON file is a trace, and its Points make one for each node that they name. */
record GeoJsonTraces(TraceReader traces, String place) {
  /** Room for the most points that a file may have, each with a height and a time. */
  private static final int MOST_VALUES = 16_000_000;

  void read(String json) throws IOException {
    try (var values = Json.MAPPER.readerFor(JsonNode.class).<JsonNode>readValues(json)) {
      Json.requireAtMost(place, json, MOST_VALUES);
      for (int count = 1; values.hasNextValue(); ) {
        JsonNode value = values.nextValue();
        if (value.path("units").asText().equals("m")) {
          throw new BadInputException(place, "is in metres; a trace needs longitude and latitude");
        }
        for (JsonNode feature : value.has("features") ? value.get("features") : List.of(value)) {
          feature(place + ", feature " + count++, feature);
        }
      }
    } catch (JsonProcessingException e) {
      throw Json.failure(place, e);
    }
  }

  private void feature(String at, JsonNode feature) {
    JsonNode geometry = feature.has("geometry") ? feature.get("geometry") : feature;
    JsonNode properties = feature.path("properties");
    JsonNode coordinates = geometry.path("coordinates");
    String type = geometry.path("type").asText();
    String node = first(properties, "/node", "/trace").asText("");
    if (type.equals("Point")) {
      point(at, traces.orStem(node), coordinates, first(properties, "/time", "/timestamp"));
    } else if (Set.of("LineString", "MultiPoint", "MultiLineString").contains(type)) {
      String name = traces.newName(node.isEmpty() ? properties.path("name").asText("") : node);
      JsonNode times = first(properties, "/coordTimes", "/coordinateProperties/times", "/times");
      if (type.equals("MultiLineString")) {
        for (int part = 0; part < coordinates.size(); part++) {
          line(at, name, coordinates.path(part), times.path(part));
        }
      } else {
        line(at, name, coordinates, times);
      }
    }
  }

  private void line(String at, String name, JsonNode positions, JsonNode times) {
    for (int i = 0; i < positions.size(); i++) {
      point(at + ", point " + (i + 1), name, positions.path(i), times.path(i));
    }
  }

  private void point(String at, String name, JsonNode position, JsonNode time) {
    traces.add(at, name, time.asText(""), position.path(1).asText(""), position.path(0).asText(""));
  }

  private static JsonNode first(JsonNode object, String... pointers) {
    return Stream.of(pointers)
        .map(object::at)
        .filter(it -> !it.isMissingNode())
        .findFirst()
        .orElse(Json.MAPPER.missingNode());
  }
}
