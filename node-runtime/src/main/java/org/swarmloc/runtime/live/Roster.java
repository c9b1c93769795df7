package org.swarmloc.runtime.live;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.swarmloc.runtime.node.NodeMachine;

/** The nodes that have a place in a live swarm. When it is full, those that are gone make room. */
final class Roster {
  private final int limit;
  private final Consumer<String> evicted;

  /** When a row last named each node, the longest silent first. */
  private final Map<String, Double> lastNamed = new LinkedHashMap<>(16, 0.75f, true);

  private final Set<String> left = new LinkedHashSet<>();

  Roster(int limit, Consumer<String> evicted) {
    this.limit = limit;
    this.evicted = evicted;
  }

  /** Gives all of the nodes a place, or no new one if there is not room for all. */
  boolean admit(List<String> nodes, double now) {
    int newcomers = 0;
    for (String node : nodes) {
      if (lastNamed.replace(node, now) == null) {
        newcomers++;
      } else if (!left.isEmpty()) {
        left.remove(node);
      }
    }
    while (newcomers > 0 && lastNamed.size() + newcomers > limit) {
      if (!evictOne(now)) {
        return false;
      }
    }
    if (newcomers > 0) {
      nodes.forEach(node -> lastNamed.put(node, now));
    }
    return true;
  }

  /**
   * Notes a node that is already running somewhere. Members that fill the last places at once may
   * each admit a node, so one that is present gets a place even beyond the limit.
   *
   * @return false if it has left, and there is no room for it
   */
  boolean enrol(String node, double lastHeard, boolean hasLeft) {
    Double named = lastNamed.get(node);
    if (named != null && named > lastHeard) {
      return true;
    }
    if (named == null && !admit(List.of(node), lastHeard) && hasLeft) {
      return false;
    }
    lastNamed.put(node, lastHeard);
    if (hasLeft) {
      left.add(node);
    } else {
      left.remove(node);
    }
    return true;
  }

  void noteLeft(String node) {
    left.add(node);
  }

  void evict(String node) {
    if (lastNamed.remove(node) != null) {
      left.remove(node);
      evicted.accept(node);
    }
  }

  private boolean evictOne(double now) {
    var longestSilent = lastNamed.entrySet().iterator();
    var candidate = longestSilent.hasNext() ? longestSilent.next() : null;
    if (candidate != null && now - candidate.getValue() > NodeMachine.SILENCE) {
      evict(candidate.getKey());
    } else if (!left.isEmpty()) {
      evict(left.iterator().next());
    } else {
      return false;
    }
    return true;
  }
}
