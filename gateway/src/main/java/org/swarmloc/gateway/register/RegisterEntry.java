package org.swarmloc.gateway.register;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.estimators.site.NodeProfile;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.Ids;

/** The rules for one member of a site's {@code nodes}. */
final class RegisterEntry {
  static final String ATTRIBUTES = "attributes";
  static final List<String> COLUMNS = List.of("id", "name", "team", "kind", "height");

  /** Members that are no attributes. */
  static final Set<String> RESERVED =
      Set.of("id", "name", "team", "kind", "height", "standby", "tags", ATTRIBUTES);

  private static final int MAX_ATTRIBUTES = 32;
  private static final int MAX_TEXT = 500;

  private RegisterEntry() {}

  static String checkedId(String id) {
    Ids.fault(id).ifPresent(fault -> refuse("the id " + fault));
    if (id.equals("*")) {
      refuse("the id * stands for every node that is not listed; set it in the site");
    }
    return id;
  }

  /**
   * An entry with changes made to it. A member that is null or empty is removed, and one that the
   * site does not know is an attribute.
   *
   * @throws BadRowException if the result is not valid
   */
  static ObjectNode changed(JsonNode before, JsonNode changes) {
    ObjectNode entry = before instanceof ObjectNode known ? known.deepCopy() : Replies.object();
    JsonNode earlier = entry.remove(ATTRIBUTES);
    ObjectNode attributes = earlier instanceof ObjectNode known ? known : Replies.object();
    for (var change : changes.properties()) {
      String name = change.getKey();
      JsonNode value = change.getValue();
      if (name.equals(ATTRIBUTES) && value.isNull()) {
        attributes.removeAll();
      } else if (name.equals(ATTRIBUTES) && value.isObject()) {
        value.forEachEntry((key, text) -> setAttribute(attributes, key, text));
      } else if (name.equals(ATTRIBUTES)) {
        refuse("attributes must be an object that maps each name to its text");
      } else if (!RESERVED.contains(name)) {
        setAttribute(attributes, name, value);
      } else if (!name.equals("id")) {
        set(entry, name, name.equals("kind") ? kind(value) : value);
      }
    }
    if (attributes.size() > MAX_ATTRIBUTES) {
      refuse("it has more than the limit of " + MAX_ATTRIBUTES + " attributes");
    }
    if (!attributes.isEmpty()) {
      entry.set(ATTRIBUTES, attributes);
    }
    check(entry);
    return entry;
  }

  private static void setAttribute(ObjectNode attributes, String name, JsonNode value) {
    String trimmed = Ids.trim(name);
    Ids.fault(trimmed).ifPresent(fault -> refuse("the name of an attribute " + fault));
    set(attributes, trimmed, value);
  }

  private static void set(ObjectNode target, String name, JsonNode value) {
    if (value.asText().length() > MAX_TEXT) {
      refuse(Ids.quote(name) + " is longer than the limit of " + MAX_TEXT + " characters");
    }
    if (isBlank(value)) {
      target.remove(name);
    } else {
      target.set(name, value);
    }
  }

  static boolean isBlank(JsonNode value) {
    return value.isNull() || (value.isTextual() && Ids.trim(value.asText()).isEmpty());
  }

  /** A site takes any word for unknown. Here a slip would leave a person out of an evacuation. */
  private static JsonNode kind(JsonNode value) {
    String word = Ids.trim(value.asText()).toLowerCase(Locale.ROOT);
    if (!isBlank(value) && Stream.of(NodeKind.values()).noneMatch(it -> word(it).equals(word))) {
      refuse(
          "kind is " + Ids.quote(value.asText()) + "; it must be person, robot, vehicle or asset");
    }
    return new TextNode(isBlank(value) ? "" : word);
  }

  private static String word(NodeKind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }

  /** By the site's own reader, so that no entry can spoil the whole. */
  private static void check(ObjectNode entry) {
    ObjectNode site = Replies.object().put("type", "FeatureCollection").put("units", "m");
    site.putArray("features");
    site.putObject("nodes").set("it", entry);
    try {
      Site.parse("entry", site.toString());
    } catch (BadInputException e) {
      refuse(String.valueOf(e.getMessage()).replaceFirst("^.*?node \"it\": ", ""));
    }
  }

  private static void refuse(String reason) {
    throw new BadRowException(BadRowException.Reason.MALFORMED, reason);
  }

  /** A row of the table, with what the node inherits from {@code "*"}. */
  static ObjectNode document(String id, NodeProfile profile) {
    ObjectNode json = Replies.object().put("id", id);
    profile.name().ifPresent(name -> json.put("name", name));
    profile.team().ifPresent(team -> json.put("team", team));
    json.put("kind", word(profile.kind()));
    if (profile.hasHeight()) {
      json.put("height", profile.height());
    }
    if (profile.standby()) {
      json.put("standby", true);
    }
    profile.attributes().forEach(json.putObject(ATTRIBUTES)::put);
    return json;
  }
}
