package org.swarmloc.estimators.site;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;

/**
 * The members of one JSON object, as GIS tools and people write them: names in any case, numbers in
 * quotes, and null or "" for a value that is absent.
 */
final class JsonMembers {
  private static final int MAX_FLOOR = 1000;

  /** A whole turn, rounded up. */
  private static final double MAX_ANGLE = 6.3;

  private static final Pattern LIST_SEPARATOR = Pattern.compile("[,;\\[\\]\"]");

  private final String place;
  private final Map<String, JsonNode> values = new HashMap<>();

  JsonMembers(String place, JsonNode object) {
    this.place = place;
    if (!object.isObject() && !object.isNull() && !object.isMissingNode()) {
      throw fault("expected an object, not " + show(object));
    }
    for (var member : object.properties()) {
      JsonNode value = member.getValue();
      if (!value.isNull() && !(value.isTextual() && Ids.trim(value.asText()).isEmpty())) {
        String name = Ids.trim(member.getKey()).toLowerCase(Locale.ROOT);
        if (name.equals(member.getKey()) || !values.containsKey(name)) {
          values.put(name, value);
        }
      }
    }
  }

  BadInputException fault(String cause) {
    return new BadInputException(place, cause);
  }

  JsonNode get(String name) {
    return values.getOrDefault(name, MissingNode.getInstance());
  }

  Optional<String> text(String name) {
    return text(name, get(name));
  }

  Optional<String> text(String name, JsonNode value) {
    if (value.isContainerNode()) {
      throw fault(name + " must be text, not " + show(value));
    }
    if (value.asText().indexOf(Ids.UNDECODED) >= 0) {
      throw fault(name + " " + Ids.UNKNOWN_ENCODING);
    }
    if (value.isFloatingPointNumber()
        && value.canConvertToExactIntegral()
        && value.canConvertToLong()) {
      return Optional.of(Long.toString(value.asLong()));
    }
    return value.isMissingNode() ? Optional.empty() : Optional.of(Ids.trim(value.asText()));
  }

  String checkedId(String id) {
    Optional<String> fault = Ids.fault(id);
    if (fault.isPresent()) {
      throw fault("the id " + Ids.quote(id) + " " + fault.get());
    }
    return id;
  }

  /** One of the given words, in lower case. */
  Optional<String> word(String name, String... allowed) {
    Optional<String> word = text(name).map(text -> text.toLowerCase(Locale.ROOT));
    if (word.isPresent() && !List.of(allowed).contains(word.get())) {
      throw fault(
          name + " is " + show(get(name)) + "; it must be one of: " + String.join(", ", allowed));
    }
    return word;
  }

  OptionalDouble number(String name, int min, int max) {
    return get(name).isMissingNode()
        ? OptionalDouble.empty()
        : OptionalDouble.of(number(name, get(name), min, max));
  }

  double number(String name, JsonNode value, int min, int max) {
    double number = value.isTextual() ? value.asDouble(Double.NaN) : value.doubleValue();
    if (!(value.isNumber() || value.isTextual()) || Double.isNaN(number)) {
      throw fault(name + " must be a number, not " + show(value));
    }
    if (number < min || number > max) {
      throw fault(name + " is " + value.asText() + "; it must be from " + min + " to " + max);
    }
    return number;
  }

  /** In radians, within a turn either way; 0 if absent. */
  double angle(String name) {
    double angle = number(name, Integer.MIN_VALUE, Integer.MAX_VALUE).orElse(0);
    if (Math.abs(angle) > MAX_ANGLE) {
      throw fault(name + " is " + get(name).asText() + "; angles are radians; is it in degrees?");
    }
    return angle;
  }

  Optional<Boolean> flag(String name) {
    return word(name, "true", "false", "yes", "no", "1", "0")
        .map(List.of("true", "yes", "1")::contains);
  }

  /** The values of a list, or of the text "a, b" to which an attribute table reduces it. */
  List<JsonNode> list(String name) {
    JsonNode given = get(name);
    var items = new ArrayList<JsonNode>();
    if (given.isContainerNode()) {
      given.forEach(items::add);
    } else {
      LIST_SEPARATOR
          .splitAsStream(given.asText())
          .map(Ids::trim)
          .filter(item -> !item.isEmpty())
          .forEach(item -> items.add(TextNode.valueOf(item)));
    }
    return items;
  }

  List<String> texts(String name) {
    return list(name).stream().map(item -> text("each of " + name, item).orElseThrow()).toList();
  }

  int floor(String name, JsonNode value) {
    return whole(name, value, -MAX_FLOOR, MAX_FLOOR);
  }

  int whole(String name, JsonNode value, int min, int max) {
    double number = number(name, value, min, max);
    if (number != Math.rint(number)) {
      throw fault(name + " must be a whole number, not " + show(value));
    }
    return (int) number;
  }

  static String show(JsonNode value) {
    return Ids.quote(value.isTextual() ? value.asText() : value.toString());
  }
}
