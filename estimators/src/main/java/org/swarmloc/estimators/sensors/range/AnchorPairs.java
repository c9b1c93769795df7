package org.swarmloc.estimators.sensors.range;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.swarmloc.estimators.site.Position;

/**
 * Finds pairs of anchors whose ranges fit no place, by the triangle inequality: a node's ranges to
 * two anchors add up to their distance at least. It needs no estimate, so it still works when too
 * many anchors are wrong for there to be one. Heights and blocked paths only lengthen ranges.
 */
public final class AnchorPairs {
  /** In seconds: two ranges are compared if they are no further apart. */
  private static final double TOGETHER = 1;

  /** In seconds: a link that has been silent for longer starts afresh. */
  private static final double FORGOTTEN = 10;

  /** In metres: what the radios' offsets may take off a sum. The node's own counts twice. */
  private static final double OFFSETS = 2 * Math.sqrt(6 * AnchorRadio.PRIOR.variance());

  /** In deviations of the sum. */
  private static final double GATE = 4;

  /** A link's noise is an average over about so many ranges, and counts once it has had them. */
  private static final int MEMORY = 8;

  /** A pair is named once it has been short so often, and for that share of an anchor's ranges. */
  private static final int LEAST = 20;

  private static final double SHARE = 0.1;

  /** One node's ranges to one anchor. */
  private static final class Series {
    final String anchor;
    final Position at;
    double time;
    double range;
    double change;
    double rate;
    double variance;
    int count;

    Series(String anchor, Position at) {
      this.anchor = anchor;
      this.at = at;
    }

    /** A second difference is free of steady motion, and has six times a range's variance. */
    void add(double now, double metres) {
      double step = metres - range;
      if (count >= 2) {
        variance += (Math.pow(step - change, 2) / 6 - variance) / Math.min(MEMORY, count - 1);
      }
      rate = now > time ? Math.abs(step) / (now - time) : rate;
      change = step;
      range = metres;
      time = now;
      count = Math.min(MEMORY + 1, count + 1);
    }
  }

  private record Pair(String anchor, String other) {}

  private final Map<String, List<Series>> byNode = new HashMap<>();
  private final Map<String, Long> ranges = new HashMap<>();
  private final Map<Pair, Long> tooShort = new HashMap<>();

  /** Takes a node's range to an anchor at that position, in time order. */
  public void add(String node, String anchor, Position at, double time, double metres) {
    List<Series> heard = byNode.computeIfAbsent(node, unused -> new ArrayList<>());
    heard.removeIf(it -> it.time < time - FORGOTTEN);
    Series own = series(heard, anchor, at);
    own.add(time, metres);
    ranges.merge(anchor, 1L, Long::sum);
    for (Series other : heard) {
      if (isShort(own, other)) {
        tooShort.merge(new Pair(anchor, other.anchor), 1L, Long::sum);
      }
    }
  }

  private static Series series(List<Series> heard, String anchor, Position at) {
    for (Series series : heard) {
      if (series.anchor.equals(anchor)) {
        return series;
      }
    }
    var series = new Series(anchor, at);
    heard.add(series);
    return series;
  }

  private static boolean isShort(Series latest, Series other) {
    double age = latest.time - other.time;
    if (age > TOGETHER || Math.min(latest.count, other.count) <= MEMORY) {
      return false;
    }
    double reach = latest.range + other.range + other.rate * age + OFFSETS;
    reach += GATE * Math.sqrt(latest.variance + other.variance);
    double east = latest.at.x() - other.at.x();
    double north = latest.at.y() - other.at.y();
    return reach * reach < east * east + north * north;
  }

  /**
   * Each such pair once, under the first of its ids.
   *
   * @param explained anchors that are known to be at fault, whose pairs are left out
   */
  public SortedMap<String, SortedSet<String>> misfits(Set<String> explained) {
    var misfits = new TreeMap<String, SortedSet<String>>();
    tooShort.forEach(
        (pair, count) -> {
          var both = new TreeSet<>(List.of(pair.anchor, pair.other));
          if (count >= Math.max(LEAST, SHARE * ranges.getOrDefault(pair.anchor, 0L))
              && both.stream().noneMatch(explained::contains)) {
            misfits.computeIfAbsent(both.first(), unused -> new TreeSet<>()).add(both.last());
          }
        });
    return misfits;
  }
}
