package org.swarmloc.gateway.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Nodes in square cells, for finding those near a place in constant time. For one thread. */
final class NodeGrid {
  private static final class Member {
    TrackedNode node;
    long cell;

    Member(TrackedNode node, long cell) {
      this.node = node;
      this.cell = cell;
    }
  }

  private final double radius;
  private final Map<String, Member> members = new HashMap<>();
  private final Map<Long, List<Member>> cells = new HashMap<>();

  /** For searches of that many metres. A cell is twice as wide, so each looks at four. */
  NodeGrid(double radius) {
    this.radius = radius;
  }

  void put(TrackedNode node) {
    long cell = key(index(node.at().getX()), index(node.at().getY()));
    Member known = members.get(node.id());
    if (known != null && known.cell == cell) {
      known.node = node;
      return;
    }
    remove(node.id());
    var member = new Member(node, cell);
    members.put(node.id(), member);
    cells.computeIfAbsent(cell, it -> new ArrayList<>(2)).add(member);
  }

  void remove(String id) {
    Member known = members.remove(id);
    if (known != null) {
      cells.computeIfPresent(
          known.cell, (cell, list) -> list.remove(known) && list.isEmpty() ? null : list);
    }
  }

  @Nullable TrackedNode get(String id) {
    Member known = members.get(id);
    return known == null ? null : known.node;
  }

  Stream<TrackedNode> all() {
    return members.values().stream().map(member -> member.node);
  }

  /** Tries the others of a node's frame within the radius, on any floor, until one passes. */
  boolean anyNear(TrackedNode node, Predicate<TrackedNode> test) {
    double x = node.at().getX();
    double y = node.at().getY();
    for (long i = index(x - radius); i <= index(x + radius); i++) {
      for (long j = index(y - radius); j <= index(y + radius); j++) {
        for (Member member : cells.getOrDefault(key(i, j), List.of())) {
          TrackedNode other = member.node;
          double east = other.at().getX() - x;
          double north = other.at().getY() - y;
          if (east * east + north * north <= radius * radius
              && !other.id().equals(node.id())
              && other.sharesFrameWith(node)
              && test.test(other)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  void forEachNear(TrackedNode node, Consumer<TrackedNode> action) {
    anyNear(
        node,
        other -> {
          action.accept(other);
          return false;
        });
  }

  private int index(double metres) {
    return (int) Math.floor(metres / (2 * radius));
  }

  /** An odd multiplier spreads the hash codes, which would be equal along each diagonal. */
  private static long key(long column, long row) {
    return column * 0x9E3779B97F4A7C15L + row;
  }
}
