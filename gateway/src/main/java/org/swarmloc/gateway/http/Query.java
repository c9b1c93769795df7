package org.swarmloc.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.DecimalMark;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.Times;

/** A request's parameters. An empty one counts as absent, and a bad one is a {@link Problem}. */
public final class Query {
  /** Seconds either side of 1970, beyond any date of four digits. */
  private static final double ALL_TIME = 1e12;

  /** The times from and to, both included. */
  public record Span(double from, double to) {}

  public static final Query EMPTY = new Query(Map.of());

  private final Map<String, String> values;

  private Query(Map<String, String> values) {
    this.values = values;
  }

  static Query parse(String raw, Set<String> known) {
    var values = new HashMap<String, String>();
    for (String pair : raw.split("&", -1)) {
      if (pair.isEmpty()) {
        continue;
      }
      String[] parts = pair.split("=", 2);
      String name = decode(parts[0]);
      if (!known.contains(name)) {
        String taken = known.isEmpty() ? "none" : String.join(", ", new TreeSet<>(known));
        throw bad("unknown parameter " + Ids.quote(name) + "; this route takes " + taken);
      }
      if (values.put(name, parts.length == 1 ? "" : decode(parts[1])) != null) {
        throw bad(name + " is given twice");
      }
    }
    return new Query(values);
  }

  public Optional<String> text(String name) {
    return Optional.ofNullable(values.get(name)).filter(value -> !value.isEmpty());
  }

  public Optional<String> oneOf(String name, List<String> choices) {
    Optional<String> value = text(name);
    if (value.isPresent() && !choices.contains(value.get())) {
      throw bad(name, value.get(), "one of: " + String.join(", ", choices));
    }
    return value;
  }

  public Optional<Double> number(String name, double least, double most) {
    return text(name).map(text -> number(name, text, least, most));
  }

  public Optional<Integer> count(String name, int most) {
    Optional<Double> value = number(name, 1, most);
    if (value.isPresent() && value.get() % 1 != 0) {
      throw bad(name, text(name).orElseThrow(), "a whole number");
    }
    return value.map(Double::intValue);
  }

  public Optional<Double> time(String name) {
    return text(name).map(text -> time(name, text));
  }

  /** From {@code from} and {@code to}; an end that is not given is open. */
  public Span span() {
    var span = new Span(time("from").orElse(-ALL_TIME), time("to").orElse(ALL_TIME));
    if (span.from() > span.to()) {
      throw bad("from is later than to");
    }
    return span;
  }

  private static double number(String name, String text, double least, double most) {
    String wanted = "a number from " + Decimals.exact(least) + " to " + Decimals.exact(most);
    try {
      double value = DecimalMark.POINT.parse(name, text);
      if (!(value >= least && value <= most)) {
        throw bad(name, text, wanted);
      }
      return value;
    } catch (BadRowException e) {
      throw bad(name, text, wanted);
    }
  }

  private static double time(String name, String text) {
    String wanted = "Unix seconds, or ISO 8601 such as 2026-03-01T14:05:09Z";
    try {
      // The plus of a zone that was not percent-encoded arrives as a space.
      double time = Times.parse(text.replaceFirst("(T\\S+) (\\d)", "$1+$2"), DecimalMark.POINT);
      if (Double.isNaN(time)) {
        throw bad(name, text, wanted);
      }
      return Math.max(-ALL_TIME, Math.min(ALL_TIME, time));
    } catch (BadRowException e) {
      throw bad(name, text, wanted);
    }
  }

  private static String decode(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException e) {
      throw bad("the query has a % that two hexadecimal digits do not follow");
    }
  }

  private static Problem bad(String name, String value, String wanted) {
    return bad(name + " is " + Ids.quote(value) + "; it must be " + wanted);
  }

  private static Problem bad(String detail) {
    return new Problem(400, detail);
  }
}
