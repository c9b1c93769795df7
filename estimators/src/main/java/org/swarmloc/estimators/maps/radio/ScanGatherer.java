package org.swarmloc.estimators.maps.radio;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.swarmloc.estimators.maps.radio.state.GathererState;
import org.swarmloc.protocol.Measurement;

/**
 * Gathers one node's rss rows into scans. A phone reports a whole scan at one time, and fixed
 * receivers report one by one, so a scan is only known to be complete once time has moved on.
 */
public final class ScanGatherer {
  /** In seconds: a walker covers a metre, and most tags have sent at least once. */
  private static final double WINDOW = 0.9;

  /** In dBm. Radios report 0, 127 or -127 for "no value"; none hears beyond these. */
  private static final double WEAKEST = -126;

  private static final double STRONGEST = -1;

  /** In seconds: an older entry of a phone's cache tells of somewhere else. */
  private static final double OLDEST = 5;

  /** In seconds: a source whose entry is older has been missed by several scans, and is silent. */
  private static final double FORGOTTEN = 10;

  /** In seconds: entries of one source that were heard this close together are the same one. */
  private static final double SAME_HEARING = 0.25;

  /** So many sources at one instant are a phone's scan, even with no ages. */
  private static final int CROWD = 16;

  /** Ten times what a phone hears in a shopping centre. Further sources are left out. */
  private static final int MAX_SOURCES = 4096;

  private record Key(String source, String tag) {}

  /** Sums over rows. */
  private record Heard(double time, double rss, int count) {
    /** Levels are averaged as powers: a fade on one channel is a deep dip, and says little. */
    Heard plus(Heard other) {
      int both = count + other.count;
      double mean = 10 * Math.log10((power() + other.power()) / both);
      return new Heard(time + other.time, both * mean, both);
    }

    private double power() {
      return count * Math.pow(10, rss / count / 10);
    }
  }

  private Map<Key, Heard> window = new LinkedHashMap<>();
  private Map<Key, Heard> previous = new LinkedHashMap<>();
  private double opened;
  private double latest;
  private double closed = Double.NEGATIVE_INFINITY;
  private boolean aged;

  /** Whether a radio can have measured this many dBm. */
  public static boolean isValid(double rss) {
    return rss >= WEAKEST && rss <= STRONGEST;
  }

  /** Takes an rss row, unless its value is invalid, and gives the earlier scan that it ends. */
  public Optional<Scan> add(Measurement row) {
    Optional<Scan> ended = due(row.getTime());
    Measurement.Rss rss = row.getRss();
    if (isValid(rss.getRss()) && window.size() < MAX_SOURCES) {
      if (window.isEmpty()) {
        opened = row.getTime();
        latest = opened;
        aged = false;
      }
      latest = Math.max(latest, row.getTime());
      aged |= rss.hasAge();
      window.merge(
          new Key(rss.getPeer(), rss.getTag()),
          new Heard(row.getTime() - rss.getAge(), rss.getRss(), 1),
          Heard::plus);
    }
    return ended;
  }

  /** Ends and gives the open scan, if no row from that time on could belong to it. */
  public Optional<Scan> due(double time) {
    if (window.isEmpty() || (isFull() ? time <= latest : time < opened + WINDOW)) {
      return Optional.empty();
    }
    Optional<Scan> scan = pending();
    previous = window;
    window = new LinkedHashMap<>();
    if (scan.isPresent()) {
      closed = latest;
    }
    return scan;
  }

  /** The open scan as it stands, if it has any fresh reading. Asking changes nothing. */
  public Optional<Scan> pending() {
    var readings = new ArrayList<Scan.Reading>();
    var repeated = new ArrayList<Scan.Reading>();
    window.forEach(
        (key, heard) -> {
          double time = heard.time / heard.count;
          var reading =
              new Scan.Reading(key.source, key.tag, heard.rss / heard.count, time, heard.count);
          if (latest - time <= OLDEST && !isRepeat(key, time)) {
            readings.add(reading);
          } else if (latest - time <= FORGOTTEN) {
            repeated.add(reading);
          }
        });
    return readings.isEmpty()
        ? Optional.empty()
        : Optional.of(new Scan(latest, Math.max(0, latest - closed), readings, isFull(), repeated));
  }

  private boolean isFull() {
    return latest == opened && (aged || window.size() >= CROWD);
  }

  private boolean isRepeat(Key key, double time) {
    Heard before = previous.get(key);
    return aged && before != null && Math.abs(before.time / before.count - time) < SAME_HEARING;
  }

  public GathererState save() {
    return GathererState.newBuilder()
        .addAllWindow(stored(window))
        .addAllPrevious(stored(previous))
        .setOpened(opened)
        .setLatest(latest)
        .setClosed(closed)
        .setAged(aged)
        .build();
  }

  public static ScanGatherer restore(GathererState state) {
    var gatherer = new ScanGatherer();
    load(state.getWindowList(), gatherer.window);
    load(state.getPreviousList(), gatherer.previous);
    gatherer.opened = state.getOpened();
    gatherer.latest = state.getLatest();
    gatherer.closed = state.getClosed();
    gatherer.aged = state.getAged();
    return gatherer;
  }

  private static List<GathererState.Heard> stored(Map<Key, Heard> rows) {
    var stored = new ArrayList<GathererState.Heard>();
    rows.forEach(
        (key, heard) ->
            stored.add(
                GathererState.Heard.newBuilder()
                    .setSource(key.source)
                    .setTag(key.tag)
                    .setTime(heard.time)
                    .setRss(heard.rss)
                    .setCount(heard.count)
                    .build()));
    return stored;
  }

  private static void load(List<GathererState.Heard> stored, Map<Key, Heard> rows) {
    for (var heard : stored) {
      rows.put(
          new Key(heard.getSource(), heard.getTag()),
          new Heard(heard.getTime(), heard.getRss(), Math.max(1, heard.getCount())));
    }
  }
}
