package org.swarmloc.estimators.site;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.swarmloc.protocol.text.Ids;

/** Reads one member of the site's {@code nodes}. */
final class ProfileReader {
  /** In metres above its floor: from the bottom of a pit to the top of a crane. */
  private static final int MIN_HEIGHT = -20;

  private static final int MAX_HEIGHT = 500;

  private ProfileReader() {}

  static NodeProfile read(JsonMembers node, NodeProfile defaults) {
    OptionalDouble height = node.number("height", MIN_HEIGHT, MAX_HEIGHT);
    return new Parts.Profile(
        node.text("kind").map(ProfileReader::kind).orElse(defaults.kind()),
        height.orElse(defaults.height()),
        height.isPresent() || defaults.hasHeight(),
        node.text("name").or(defaults::name),
        node.text("team").or(defaults::team),
        node.get("tags").isMissingNode() ? defaults.tags() : tags(node),
        attributes(node, defaults),
        node.flag("standby").orElse(defaults.standby()));
  }

  private static Map<String, String> attributes(JsonMembers node, NodeProfile defaults) {
    JsonNode given = node.get("attributes");
    if (given.isMissingNode()) {
      return defaults.attributes();
    }
    if (!given.isObject()) {
      throw node.fault("attributes must be an object that maps each name to its text");
    }
    var attributes = new LinkedHashMap<>(defaults.attributes());
    for (var attribute : given.properties()) {
      String name = Ids.trim(attribute.getKey());
      if (!attribute.getValue().isNull()) {
        node.text("the attribute " + Ids.quote(name), attribute.getValue())
            .ifPresent(text -> attributes.put(name, text));
      }
    }
    return Collections.unmodifiableMap(attributes);
  }

  private static NodeKind kind(String word) {
    return named(NodeKind.values(), word).orElse(NodeKind.UNKNOWN);
  }

  private static Map<String, TagPlacement> tags(JsonMembers node) {
    if (!node.get("tags").isObject()) {
      throw node.fault("tags must be an object that maps each tag's id to chest, back or wrist");
    }
    var tags = new TreeMap<String, TagPlacement>();
    for (var tag : node.get("tags").properties()) {
      String id = node.checkedId(Ids.trim(tag.getKey()));
      Optional<TagPlacement> placement = named(TagPlacement.values(), tag.getValue().asText());
      if (placement.isEmpty()) {
        throw node.fault(
            "tag "
                + Ids.quote(id)
                + " is worn at "
                + JsonMembers.show(tag.getValue())
                + "; it must be one of: chest, back, wrist");
      }
      tags.put(id, placement.get());
    }
    return Collections.unmodifiableMap(tags);
  }

  private static <E extends Enum<E>> Optional<E> named(E[] values, String word) {
    return Stream.of(values)
        .filter(value -> value.name().equalsIgnoreCase(Ids.trim(word)))
        .findFirst();
  }
}
