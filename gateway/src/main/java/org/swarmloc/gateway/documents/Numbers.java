package org.swarmloc.gateway.documents;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.util.RawValue;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.text.Decimals;

/** Numbers in JSON, with no more digits than mean something and no exponent in a time. */
public final class Numbers {
  private static final DateTimeFormatter MILLISECONDS =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

  private Numbers() {}

  /** ISO 8601 in UTC, always with milliseconds, as other systems' parsers expect. */
  public static String instant(double seconds) {
    return MILLISECONDS.format(Instant.ofEpochMilli(Math.round(1000 * seconds)));
  }

  /**
   * The standard deviation along the longer axis of the ellipse, for formats that know only
   * circles.
   */
  public static double widestSigma(Estimate at) {
    double mean = (at.getCovXx() + at.getCovYy()) / 2;
    return Math.sqrt(mean + Math.hypot(at.getCovXx() - mean, at.getCovXy()));
  }

  public static JsonNode seconds(double value) {
    return raw(Decimals.time(value));
  }

  public static JsonNode metres(double value) {
    return raw(Decimals.fixed(value, 4));
  }

  public static JsonNode probability(double value) {
    return raw(Decimals.fixed(value, 4));
  }

  public static JsonNode degrees(double value) {
    return raw(Decimals.fixed(value, 9));
  }

  /** Enough digits for an ellipse ten thousand times as long as it is wide. */
  public static JsonNode covariance(double value) {
    return raw(Decimals.significant(value, 10));
  }

  private static JsonNode raw(String text) {
    return JsonNodeFactory.instance.rawValueNode(new RawValue(text));
  }
}
