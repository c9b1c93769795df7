package org.swarmloc.protocol.text;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import org.swarmloc.protocol.BadInputException;

/** JSON as people edit it: comments and trailing commas pass, a key given twice does not. */
public final class Json {
  /** Shared, and never to be reconfigured. */
  public static final ObjectMapper MAPPER =
      JsonMapper.builder()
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
    return "not valid JSON: "
        + Ids.printable(
            message.replaceAll("(?s)( \\(for \\w+ starting at|, from `|: enable `).*", ""));
  }

  /** The complaint, with the line at which it arose. */
  public static BadInputException failure(String place, JsonProcessingException e) {
    var at = e.getLocation();
    return new BadInputException(at == null ? place : place + ":" + at.getLineNr(), cause(e), e);
  }

  /** Appends a JSON string. */
  public static StringBuilder quote(StringBuilder out, String text) {
    JsonStringEncoder.getInstance().quoteAsString(text, out.append('"'));
    return out.append('"');
  }
}
