package org.swarmloc.runtime.cluster;

import java.util.List;

/**
 * The cluster as one member sees it.
 *
 * @param self that member's address
 * @param members in the order of their addresses, itself included. One that left cleanly is not
 *     listed
 * @param island whether it has lost touch with half of the members or more
 */
public record ClusterView(String self, List<Member> members, boolean island) {
  public ClusterView {
    members = List.copyOf(members);
  }
}
