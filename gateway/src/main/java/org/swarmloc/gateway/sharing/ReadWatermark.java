package org.swarmloc.gateway.sharing;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * How much of this member's log every other member had read, at each time. A client that saw an
 * event on any member had been sent all that lay behind the watermark when that event was raised.
 */
final class ReadWatermark {
  /** Seconds by which members' clocks may differ. */
  private static final double SKEW = 5;

  /** Over five hours, even if events never pause. Before the first mark, the watermark is at 0. */
  private static final int MAX_MARKS = 10_000;

  /** Seconds for which a member that is no longer listed as lost may still be on an island. */
  private static final double LONGEST_CUT = 86_400;

  private final Map<String, Double> lastListedAsLost = new HashMap<>();
  private final Map<String, Long> confirmed = new HashMap<>();
  private final NavigableMap<Double, Long> marks = new TreeMap<>();

  synchronized void confirm(String member, long sequence) {
    confirmed.put(member, sequence);
  }

  /** Members that are listed and not reachable count too: they may be serving on an island. */
  synchronized void mark(double now, List<String> listed, List<String> reachable, long head) {
    listed.forEach(member -> lastListedAsLost.put(member, now));
    reachable.forEach(lastListedAsLost::remove);
    lastListedAsLost.values().removeIf(time -> now - time > LONGEST_CUT);
    Set<String> others = new HashSet<>(listed);
    others.addAll(lastListedAsLost.keySet());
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
