package org.swarmloc.estimators.maps.roads;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A turn that cars must not take, or the only one that they may, by the ids of two ways and the
 * node between them.
 */
record Restriction(long from, long via, long to, boolean only) {
  /** The type is "node", "way" or "relation". */
  record RelationMember(String type, long id, String role) {}

  /** What a relation says. Those that go by way of a whole road are not read. */
  static List<Restriction> of(List<RelationMember> members, Map<String, String> tags) {
    Optional<String> rule =
        Stream.of("restriction:motorcar", "restriction:motor_vehicle", "restriction")
            .flatMap(key -> Stream.ofNullable(tags.get(key)))
            .findFirst()
            .filter(it -> it.startsWith("no_") || it.startsWith("only_"))
            .filter(it -> !it.endsWith("_on_red"));
    List<Long> via = ids(members, "node", "via");
    List<Long> froms = ids(members, "way", "from");
    List<Long> tos = ids(members, "way", "to");
    if (rule.isEmpty()
        || !tags.getOrDefault("type", "").matches("restriction(:motorcar)?")
        || tags.getOrDefault("except", "").matches("(.*; ?)?motor(car|_vehicle)(;.*)?")
        || via.size() != 1
        || Math.min(froms.size(), tos.size()) != 1) {
      return List.of();
    }
    boolean only = rule.get().startsWith("only_");
    return froms.stream()
        .flatMap(from -> tos.stream().map(to -> new Restriction(from, via.get(0), to, only)))
        .toList();
  }

  private static List<Long> ids(List<RelationMember> members, String type, String role) {
    return members.stream()
        .filter(it -> it.type.equals(type) && it.role.equals(role))
        .map(RelationMember::id)
        .toList();
  }
}
