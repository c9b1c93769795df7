package org.swarmloc.protocol.table;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.BoundedReader;
import org.swarmloc.protocol.text.DecimalMark;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.Json;

/**
 * Rows from JSON. In JSON Lines a broken line costs only itself; in an array or an indented object
 * nothing tells where the next row begins, so a syntax error ends the reading.
 */
final class JsonRows {
  private static final Pattern COLLECTION =
      Pattern.compile("\"type\"\\s*:\\s*\"FeatureCollection\"");

  private JsonRows() {}

  /** Whether one of the first two lines is an object of its own; the other may be torn. */
  static boolean areLines(String head) {
    return !head.stripLeading().startsWith("[")
        && !COLLECTION.matcher(head).find()
        && head.lines()
            .map(Ids::trim)
            .filter(line -> !line.isEmpty())
            .limit(2)
            .anyMatch(line -> line.startsWith("{") && line.endsWith("}"));
  }

  static RowReader open(String source, Reader text, String head, Layout layout) throws IOException {
    var bounded = new BoundedReader(source, text);
    if (areLines(head)) {
      return new Lines(bounded, layout);
    }
    JsonParser parser = Json.MAPPER.createParser(bounded);
    parser.disable(JsonParser.Feature.AUTO_CLOSE_SOURCE);
    boolean features = COLLECTION.matcher(head).find();
    if (features) {
      parser.nextToken();
      while (parser.nextToken() == JsonToken.FIELD_NAME
          && !parser.currentName().equals("features")) {
        parser.nextToken();
        parser.skipChildren();
      }
    }
    return () -> nextValue(parser, bounded, features, layout);
  }

  private static @Nullable Row nextValue(
      JsonParser parser, BoundedReader text, boolean features, Layout layout) throws IOException {
    int listDepth = features ? 2 : 1;
    JsonToken token = parser.nextToken();
    while ((token == JsonToken.END_ARRAY && !features)
        || (token == JsonToken.START_ARRAY
            && parser.getParsingContext().getNestingDepth() == listDepth)) {
      token = parser.nextToken();
    }
    if (token == null || token == JsonToken.END_ARRAY) {
      return null;
    }
    int line = parser.currentTokenLocation().getLineNr();
    text.beginRow(line);
    JsonNode value = Json.MAPPER.readTree(parser);
    return row(line, features ? value.path("properties") : value, layout);
  }

  private static Row row(long line, JsonNode object, Layout layout) {
    if (!object.isObject()) {
      return Row.malformed(line, "expected a JSON object, not " + Ids.quote(object.toString()));
    }
    var members = new HashMap<String, JsonNode>();
    for (var member : object.properties()) {
      String column = layout.column(member.getKey());
      if (members.put(column, member.getValue()) != null
          && layout.known().contains(column)
          && !layout.seldomRead().contains(column)) {
        return Row.malformed(line, column + " is given twice");
      }
    }
    return new Row(
        line, members.keySet(), column -> cell(column, members.get(column)), DecimalMark.POINT);
  }

  private static @Nullable String cell(String column, @Nullable JsonNode value) {
    if (value == null || value.isNull()) {
      return null;
    }
    if (value.isContainerNode()) {
      throw new BadRowException(
          BadRowException.Reason.MALFORMED, column + " must be a single value");
    }
    return value.isDouble() ? Decimals.exact(value.doubleValue()) : Ids.trim(value.asText());
  }

  private static final class Lines implements RowReader {
    private final BoundedReader bounded;
    private final BufferedReader text;
    private final Layout layout;
    private long line;

    Lines(BoundedReader bounded, Layout layout) {
      this.bounded = bounded;
      this.text = new BufferedReader(bounded);
      this.layout = layout;
    }

    @Override
    public @Nullable Row next() throws IOException {
      String json = "";
      while (json.isEmpty() || json.startsWith("#") || json.startsWith("//")) {
        bounded.beginRow(++line);
        String raw = text.readLine();
        if (raw == null) {
          return null;
        }
        json = Ids.trim(raw);
      }
      try (JsonParser parser = Json.MAPPER.createParser(json)) {
        JsonNode value = Json.MAPPER.readTree(parser);
        return value != null && parser.nextToken() == null
            ? row(line, value, layout)
            : Row.malformed(line, "a line must hold exactly one JSON object");
      } catch (JsonProcessingException e) {
        return Row.malformed(line, Json.cause(e));
      }
    }
  }
}
