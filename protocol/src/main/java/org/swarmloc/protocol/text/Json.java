package org.swarmloc.protocol.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import org.swarmloc.protocol.BadInputException;

/** JSON as people edit it: comments and trailing commas pass, a key given twice does not. */
public final class Json {
  /** Ten times the depth of a MultiPolygon in a site. */
  private static final int MAX_DEPTH = 100;

  /** Shared, and never to be reconfigured. */
  public static final ObjectMapper MAPPER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
                  .build())
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .build();

  private Json() {}

  /** The parser's complaint, less its advice to programmers. */
  public static String cause(JsonProcessingException e) {
    String message = String.valueOf(e.getOriginalMessage());
    if (message.startsWith("Unexpected end-of-input")) {
      return "not valid JSON: it ends too soon";
    }
    if (message.startsWith("Document nesting depth")) {
      return "the JSON is nested more than " + MAX_DEPTH + " deep";
    }
    return "not valid JSON: "
        + Ids.printable(
            message.replaceAll("(?s)( \\(for \\w+ starting at|: enable `).*|, from `[^`]*`", ""));
  }

  /** The complaint, with the line at which it arose. */
  public static BadInputException failure(String place, JsonProcessingException e) {
    var at = e.getLocation();
    return new BadInputException(at == null ? place : place + ":" + at.getLineNr(), cause(e), e);
  }

  /** Refuses a text of more values than that, before a tree of them can fill the heap. */
  public static void requireAtMost(String place, String json, int maxValues) throws IOException {
    try (JsonParser parser = MAPPER.createParser(json)) {
      int values = 0;
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if ((token.isScalarValue() || token.isStructStart()) && ++values > maxValues) {
          throw new BadInputException(place, "holds more than " + maxValues + " JSON values");
        }
      }
    }
  }

  /** Appends a JSON string. */
  public static StringBuilder quote(StringBuilder out, String text) {
    JsonStringEncoder.getInstance().quoteAsString(text, out.append('"'));
    return out.append('"');
  }
}
