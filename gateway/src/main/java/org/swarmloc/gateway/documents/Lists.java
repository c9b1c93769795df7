package org.swarmloc.gateway.documents;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.Collection;
import java.util.function.Function;

/** Collections as JSON arrays. */
public final class Lists {
  private Lists() {}

  public static <T> ArrayNode of(Collection<T> items, Function<T, JsonNode> spelling) {
    ArrayNode array = JsonNodeFactory.instance.arrayNode(items.size());
    items.forEach(item -> array.add(spelling.apply(item)));
    return array;
  }

  public static ArrayNode ofText(Collection<String> items) {
    return of(items, JsonNodeFactory.instance::textNode);
  }
}
