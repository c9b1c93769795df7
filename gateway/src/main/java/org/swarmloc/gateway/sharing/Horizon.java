package org.swarmloc.gateway.sharing;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * How much of this member's log every other member had read, at each time. A client that saw an
 * event on any member had been sent all that lay behind the horizon when that event was raised.
 */
final class Horizon {
  /** Seconds by which members' clocks may differ. */
  private static final double SKEW = 5;

  /** Over five hours, even if events never pause. Before the first mark, the horizon is at 0. */
  private static final int MAX_MARKS = 10_000;

  private final Map<String, Long> confirmed = new HashMap<>();
  private final NavigableMap<Double, Long> marks = new TreeMap<>();

  synchronized void confirm(String member, long sequence) {
    confirmed.put(member, sequence);
  }

  /** The others include those that are lost, since they may be serving clients on an island. */
  synchronized void mark(double now, List<String> others, long head) {
    confirmed.keySet().retainAll(others);
    long common =
        others.stream().mapToLong(it -> confirmed.getOrDefault(it, 0L)).min().orElse(head);
    marks.tailMap(now).clear(); // the clock may have been set back
    if (marks.isEmpty() || marks.lastEntry().getValue() != common) {
      marks.put(now, common);
    }
    if (marks.size() > MAX_MARKS) {
      marks.pollFirstEntry();
    }
  }

  synchronized long at(double time) {
    Map.Entry<Double, Long> mark = marks.floorEntry(time - SKEW);
    return mark == null ? 0 : mark.getValue();
  }
}
