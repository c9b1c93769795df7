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
    while (lastNamed.size() + newcomers > limit) {
      if (!evictOne(now)) {
        return false;
      }
    }
    if (newcomers > 0) {
      nodes.forEach(node -> lastNamed.put(node, now));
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
