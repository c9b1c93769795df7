package org.swarmloc.estimators.site;

import java.util.Optional;

/** The place in which nodes are located. Immutable. */
public final class Site {
  private record Unlisted(
      NodeKind kind, double height, Optional<String> name, Optional<String> team)
      implements NodeProfile {}

  private Site() {}

  /** A site of which nothing is known. */
  public static Site empty() {
    return new Site();
  }

  /** What the site says of a node, whether it lists it or not. */
  public NodeProfile profile(String node) {
    return new Unlisted(NodeKind.UNKNOWN, 0, Optional.empty(), Optional.empty());
  }

  /** The height of a floor above the site's datum, in metres. */
  public double elevation(int floor) {
    return 0;
  }
}
