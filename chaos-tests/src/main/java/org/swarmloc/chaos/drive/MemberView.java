package org.swarmloc.chaos.drive;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.swarmloc.protocol.Estimate;

/**
 * What one member shows.
 *
 * @param up how many members it sees as up, itself included
 * @param hosted the nodes that it says it runs itself
 */
public record MemberView(Map<String, Shown> nodes, boolean island, int up, Set<String> hosted) {
  public record Shown(double lastHeard, Optional<Estimate> estimate) {}
}
