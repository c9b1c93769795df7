package org.swarmloc.devices.formats;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.swarmloc.devices.BadFrameException;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Readings;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.DecimalMark;
import org.swarmloc.protocol.text.Json;

/** Reads numbers and ids out of text and JSON, and names the field when it cannot. */
final class Values {
  /** Ample for any one object that is not a batch. */
  static final int MAX_OBJECT = 64 << 10;

  private static final Pattern MAC = Pattern.compile("\\p{XDigit}{2}([:-]\\p{XDigit}{2}){5}");

  private Values() {}

  static double number(String field, String text) {
    return DecimalMark.POINT.parse(field, text.strip());
  }

  /** The object in a frame, whatever precedes it. */
  static JsonNode json(Frame frame) {
    int start = frame.text().indexOf('{');
    if (start < 0) {
      throw Faults.unknown(frame);
    }
    try {
      return Json.MAPPER.readTree(frame.text().substring(start));
    } catch (JsonProcessingException e) {
      throw new BadFrameException("malformed frame", Json.cause(e));
    }
  }

  /** A member that is a finite number, or a string that spells one. */
  static double number(JsonNode parent, String field) {
    return number(field, text(parent, field));
  }

  static OptionalDouble optional(JsonNode parent, String field) {
    return parent.hasNonNull(field) && !parent.get(field).asText().isEmpty()
        ? OptionalDouble.of(number(parent, field))
        : OptionalDouble.empty();
  }

  static String text(JsonNode parent, String field) {
    if (!parent.hasNonNull(field)) {
      throw BadRowException.missing(field);
    }
    return parent.get(field).asText();
  }

  /** A MAC address in lower case with colons, as every format must agree on it; else as it is. */
  static String radio(String id) {
    return MAC.matcher(id).matches() ? id.toLowerCase(Locale.ROOT).replace('-', ':') : id;
  }

  /** Whether the owner of a network asks that it be left out of location databases. */
  static boolean optsOut(String ssid) {
    return ssid.endsWith("_nomap");
  }

  /** Reads one of a frame's several parts, so that a bad one costs no other. */
  static void part(Readings out, Runnable reading) {
    try {
      reading.run();
    } catch (BadRowException e) {
      out.skip(e.reason().phrase(), e.detail());
    } catch (BadFrameException e) {
      out.skip(e.reason(), String.valueOf(e.getMessage()));
    }
  }
}
