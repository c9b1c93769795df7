package org.swarmloc.estimators.site;

import java.util.Optional;

/** What the site says of a node. */
public interface NodeProfile {
  NodeKind kind();

  /** Of the antenna, in metres above the floor; 0 if not given. */
  double height();

  Optional<String> name();

  Optional<String> team();
}
