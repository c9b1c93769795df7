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
}
