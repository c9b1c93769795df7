package org.swarmloc.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.swarmloc.protocol.Calibration;
import org.swarmloc.protocol.SkippedRow;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.runtime.ReplaySummary;
import org.swarmloc.runtime.replay.SkipCounts;

/** The summary with which a replay closes. */
final class ReplayReport {
  /** A longer list of nodes or radios is cut short, so that the summary fits a screen or two. */
  private static final int MAX_LISTED = 24;

  /** A damaged log may have another peer in every row. */
  private static final int MAX_PEERS = 10_000;

  private final SkipCounts unreadable = new SkipCounts();
  private final SortedMap<String, Long> unreadableByPeer = new TreeMap<>();

  void skip(SkippedRow row) {
    unreadable.add(row.reason(), row::message);
    row.peer()
        .map(Ids::quote)
        .filter(peer -> unreadableByPeer.size() < MAX_PEERS || unreadableByPeer.containsKey(peer))
        .ifPresent(peer -> unreadableByPeer.merge(peer, 1L, Long::sum));
  }

  void print(ReplaySummary summary, boolean clockRestarted, PrintWriter err) {
    long skipped =
        total(unreadable)
            + summary.skipped().stream().mapToLong(ReplaySummary.Skipped::count).sum();
    err.println("Rows: " + summary.rowsUsed() + " used, " + skipped + " skipped");
    printSkipped(unreadable, err);
    summary.skipped().forEach(it -> printSkipped(it.reason(), it.count(), it.examples(), err));

    if (!unreadableByPeer.isEmpty()) {
      err.println("Rows that could not be read, by peer:");
      printList(
          unreadableByPeer.entrySet().stream()
              .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
              .map(it -> it.getKey() + ": " + it.getValue())
              .toList(),
          err);
    }
    int unplaced = summary.unplaced().size();
    err.println(
        "Nodes: "
            + summary.nodes().size()
            + (unplaced == 0 ? "" : ", " + unplaced + " never placed"));
    printList(
        summary.unplaced().entrySet().stream()
            .map(it -> it.getKey() + ": " + it.getValue())
            .toList(),
        err);
    err.println("Estimates: " + summary.estimates());
    if (!summary.relative().isEmpty()) {
      err.println(
          "Nothing tied these nodes to the site at times; rows with a frame are only relative:");
      printList(List.copyOf(summary.relative()), err);
    }

    if (clockRestarted) {
      err.println("No radio is judged, since a clock went back and rows contradict each other.");
      return;
    }
    if (!summary.faultyAnchors().isEmpty()) {
      err.println("Anchors at fault:");
      printList(
          summary.faultyAnchors().entrySet().stream()
              .map(it -> it.getKey() + " " + it.getValue())
              .toList(),
          err);
    }

    if (!summary.nodeWarnings().isEmpty()) {
      err.println("Nodes that do not fit the site:");
      printList(
          summary.nodeWarnings().entrySet().stream()
              .map(it -> it.getKey() + ": " + it.getValue())
              .toList(),
          err);
    }
    if (!summary.calibrations().isEmpty()) {
      err.println("Learnt offsets, with one standard deviation:");
      printList(summary.calibrations().stream().map(ReplayReport::describe).toList(), err);
    }
  }

  static long total(SkipCounts counts) {
    return counts.reasons().stream().mapToLong(SkipCounts.Entry::count).sum();
  }

  static void printSkipped(SkipCounts counts, PrintWriter err) {
    counts.reasons().forEach(it -> printSkipped(it.reason(), it.count(), it.examples(), err));
  }

  private static void printSkipped(
      String reason, long count, List<String> examples, PrintWriter err) {
    err.println("  " + count + " skipped: " + reason);
    examples.forEach(example -> err.println("    " + example));
  }

  private static void printList(List<String> lines, PrintWriter err) {
    lines.stream().limit(MAX_LISTED).forEach(line -> err.println("  " + line));
    if (lines.size() > MAX_LISTED) {
      err.println("  and " + (lines.size() - MAX_LISTED) + " more");
    }
  }

  private static String describe(Calibration radio) {
    String offset =
        String.format(
            Locale.ROOT,
            "%s: %+.3f m (%.3f)",
            radio.getRadio(),
            radio.getOffset(),
            Math.sqrt(radio.getOffsetVariance()));
    return radio.getScaleVariance() == 0
        ? offset
        : offset
            + String.format(
                Locale.ROOT,
                ", scale %+.2f%% (%.2f)",
                100 * radio.getScale(),
                100 * Math.sqrt(radio.getScaleVariance()));
  }
}
