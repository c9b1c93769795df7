package org.swarmloc.estimators.site;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Json;
import org.swarmloc.protocol.text.TextInput;

/** A site's JSON, with the line on which each member, feature and node begins. */
final class SiteDocument {
  /** Features and nodes lie two levels down; errors name nothing deeper by its line. */
  private static final int LOCATED_DEPTH = 2;

  /** A plan with over half a million corners. */
  private static final int MAX_VALUES = 2_000_000;

  private final String file;
  private final ObjectNode root;
  private final Map<String, Integer> lines;

  private SiteDocument(String file, ObjectNode root, Map<String, Integer> lines) {
    this.file = file;
    this.root = root;
    this.lines = lines;
  }

  static SiteDocument parse(String file, String text) {
    String json = text.startsWith("\uFEFF") ? text.substring(1) : text;
    try {
      Json.requireAtMost(file, json, MAX_VALUES);
      Map<String, Integer> lines = locate(file, json);
      if (Json.MAPPER.readTree(json) instanceof ObjectNode root) {
        return new SiteDocument(file, root, lines);
      }
      throw new BadInputException(
          file, json.isBlank() ? "is empty" : "a site must be a GeoJSON FeatureCollection");
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      throw new BadInputException(
          at == null ? file : file + ":" + at.getLineNr(), Json.cause(e), e);
    } catch (IOException e) {
      throw TextInput.failure(file, e);
    }
  }

  private static Map<String, Integer> locate(String file, String json) throws IOException {
    var lines = new HashMap<String, Integer>();
    try (JsonParser parser = Json.MAPPER.createParser(json)) {
      int depth = 0;
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token.isStructEnd()) {
          depth--;
          continue;
        }
        if (depth <= LOCATED_DEPTH) {
          int line = parser.currentTokenLocation().getLineNr();
          if (depth == 0 && !lines.isEmpty()) {
            throw new BadInputException(file + ":" + line, "more text follows the end of the site");
          }
          lines.putIfAbsent(parser.getParsingContext().pathAsPointer().toString(), line);
        }
        if (token.isStructStart()) {
          depth++;
        }
      }
    }
    return lines;
  }

  ObjectNode root() {
    return root;
  }

  /** The file and line of the value at a path of member names and array indices. */
  String place(String... path) {
    var pointer = new StringBuilder();
    for (String step : path) {
      pointer.append('/').append(step.replace("~", "~0").replace("/", "~1"));
    }
    Integer line = lines.get(pointer.toString());
    return line == null ? file : file + ":" + line;
  }

  String text() {
    return root.toString();
  }

  String inMetresFrom(LatLon origin) {
    ObjectNode tied = root.deepCopy().put("units", "m");
    tied.putArray("origin").add(origin.lon()).add(origin.lat());
    return tied.toString();
  }
}
