package org.swarmloc.gateway.routes;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.swarmloc.gateway.http.Query;
import org.swarmloc.protocol.text.Ids;

/** The parameters of {@code GET /nodes}, as a test of a node's document. Case does not count. */
final class NodeFilter {
  static final String[] PARAMETERS = {"zone", "room", "team", "kind", "q"};

  private NodeFilter() {}

  static Predicate<JsonNode> of(Query query) {
    Predicate<JsonNode> all = node -> true;
    for (String member : List.of("room", "team", "kind")) {
      all = all.and(given(query, member, (node, word) -> is(node.path(member), word)));
    }
    return all.and(
            given(
                query,
                "zone",
                (node, id) -> node.path("zones").valueStream().anyMatch(it -> is(it, id))))
        .and(given(query, "q", NodeFilter::mentions));
  }

  private static Predicate<JsonNode> given(
      Query query, String name, BiPredicate<JsonNode, String> test) {
    Optional<String> value = query.text(name).map(Ids::trim);
    return node -> value.isEmpty() || test.test(node, value.get());
  }

  private static boolean is(JsonNode member, String word) {
    return member.asText().equalsIgnoreCase(word);
  }

  private static boolean mentions(JsonNode node, String text) {
    String wanted = text.toLowerCase(Locale.ROOT);
    return Stream.concat(
            Stream.of(node.path("id"), node.path("name")), node.path("attributes").valueStream())
        .anyMatch(it -> it.asText().toLowerCase(Locale.ROOT).contains(wanted));
  }
}
