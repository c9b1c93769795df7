package org.swarmloc.estimators.site;

import java.util.Map;
import java.util.Optional;

/** What the site says of a node. */
public interface NodeProfile {
  NodeKind kind();

  /** Of the antenna, in metres above the floor; 0 if not given. */
  double height();

  Optional<String> name();

  Optional<String> team();

  /** Where each of a person's tags is worn, by the tag's id, in id order. */
  default Map<String, TagPlacement> tags() {
    return Map.of();
  }

  /** Whether the site gives {@link #height}. If it does not, the height is to be estimated. */
  default boolean hasHeight() {
    return height() != 0;
  }

  /** Text by name, such as an order number, in the order of the file. */
  default Map<String, String> attributes() {
    return Map.of();
  }

  /** Whether it is meant to rest, so that lying still is no cause for alarm. */
  default boolean standby() {
    return false;
  }

  /** Whether the word is its kind, its team or {@code "*"}, in any case. */
  default boolean belongsTo(String kindOrTeam) {
    return kindOrTeam.equals("*")
        || kindOrTeam.equalsIgnoreCase(kind().name())
        || team().filter(kindOrTeam::equalsIgnoreCase).isPresent();
  }
}
