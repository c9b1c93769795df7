package org.swarmloc.runtime.replay;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.sensors.range.AnchorPairs;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Calibration;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.runtime.node.Advice;
import org.swarmloc.runtime.wire.ScriptDone;

/** What has become of a replay's rows, nodes and radios. It grows with the nodes, not the rows. */
public final class ReplayCounts {
  /** What a heap of 1 GiB holds. A log with more has, as a rule, something else as its node id. */
  static final int MAX_NODES = 100_000;

  private final SkipCounts skipped = new SkipCounts();
  private final SortedSet<String> nodes = new TreeSet<>();
  private final Set<String> placed = new HashSet<>();
  private final SortedMap<String, String> unplaced = new TreeMap<>();
  private final SortedMap<String, Calibration> calibrations = new TreeMap<>();
  private final SortedMap<String, String> faultyAnchors = new TreeMap<>();
  private final AnchorPairs anchorPairs = new AnchorPairs();
  private final SortedMap<String, String> nodeWarnings = new TreeMap<>();

  /** For each node, by how many its statuses with a warning outnumber the later ones without. */
  private final Map<String, Integer> warningLead = new HashMap<>();

  private long used;
  private final SortedSet<String> relative = new TreeSet<>();
  private long estimates;

  ReplayCounts() {}

  public long used() {
    return used;
  }

  public SkipCounts skipped() {
    return skipped;
  }

  public long estimates() {
    return estimates;
  }

  public SortedSet<String> nodes() {
    return Collections.unmodifiableSortedSet(nodes);
  }

  public SortedMap<String, String> unplaced() {
    return Collections.unmodifiableSortedMap(unplaced);
  }

  public List<Calibration> calibrations() {
    return List.copyOf(calibrations.values());
  }

  public SortedMap<String, String> faultyAnchors() {
    var all = new TreeMap<>(faultyAnchors);
    anchorPairs
        .misfits(faultyAnchors.keySet())
        .forEach((anchor, others) -> all.put(anchor, Advice.onMisfit(others)));
    return Collections.unmodifiableSortedMap(all);
  }

  public SortedMap<String, String> nodeWarnings() {
    return Collections.unmodifiableSortedMap(nodeWarnings);
  }

  /** Notes a range between a node and an anchor, whichever of them reported it. */
  void range(Site site, String node, Measurement row) {
    String id = row.getNode().equals(node) ? row.getRange().getPeer() : row.getNode();
    site.anchor(id)
        .flatMap(Anchor::position)
        .ifPresent(at -> anchorPairs.add(node, id, at, row.getTime(), row.getRange().getRange()));
  }

  void join(String node) {
    if (nodes.add(node) && nodes.size() > MAX_NODES) {
      throw new BadInputException(
          "node " + Ids.quote(node), "the log names more than " + MAX_NODES + " nodes");
    }
  }

  void settle(Measurement row, Outcome outcome) {
    switch (outcome) {
      case USED -> used++;
      case OUTLIER -> skip(row, "rejected as an outlier");
      case UNPLACED -> skip(row, "no position yet to apply it to");
      case LATE -> skip(row, "too late for the filter");
      case UNSUPPORTED ->
          skip(
              row,
              row.hasRss()
                  ? Advice.UNKNOWN_RADIO
                  : row.hasCell()
                      ? Advice.UNKNOWN_CELL
                      : "the filter does not use such " + type(row) + " rows");
    }
  }

  void skip(Measurement row, String reason) {
    skipped.add(reason, () -> describe(row));
  }

  public SortedSet<String> relative() {
    return Collections.unmodifiableSortedSet(relative);
  }

  void take(String id, ScriptDone done) {
    estimates += done.getEstimatesCount();
    if (done.getEstimatesList().stream().anyMatch(it -> !it.getFrame().isEmpty())) {
      relative.add(id);
    }
    if (done.getEstimatesCount() > 0 || done.getNode().hasEstimate()) {
      placed.add(id);
      unplaced.remove(id);
    } else if (done.hasNode() && !placed.contains(id)) {
      unplaced.put(id, done.getNode().getReason());
    }
    if (!done.getNode().getWarning().isEmpty()) {
      nodeWarnings.put(id, done.getNode().getWarning());
      warningLead.merge(id, 1, Integer::sum);
    } else if (done.hasNode()
        && warningLead.computeIfPresent(id, (node, lead) -> lead > 1 ? lead - 1 : null) == null) {
      nodeWarnings.remove(id);
    }
    if (done.hasAnchor()) {
      Advice.on(done.getAnchor())
          .or(() -> Advice.onRefusals(done.getAnchor()))
          .ifPresentOrElse(fault -> faultyAnchors.put(id, fault), () -> faultyAnchors.remove(id));
    }
    if (done.getNode().hasCalibration()) {
      calibrations.put(id, done.getNode().getCalibration().toBuilder().setRadio(id).build());
    } else if (done.getAnchor().hasCalibration()) {
      calibrations.put(id, done.getAnchor().getCalibration());
    }
  }

  private static String describe(Measurement row) {
    String peer = row.hasRange() ? " to " + Ids.quote(row.getRange().getPeer()) : "";
    if (row.hasRss()) {
      peer = " from " + Ids.quote(row.getRss().getPeer());
    }
    if (row.hasCell()) {
      peer = " from " + Ids.quote(row.getCell().getPeer());
    }
    if (row.hasTdoa()) {
      peer =
          " between "
              + Ids.quote(row.getTdoa().getPeer())
              + " and "
              + Ids.quote(row.getTdoa().getReference());
    }
    if (row.hasAoa()) {
      peer = " from " + Ids.quote(row.getAoa().getPeer());
    }
    if (row.hasBearing()) {
      peer = " to " + Ids.quote(row.getBearing().getPeer());
    }
    String time = Double.isFinite(row.getTime()) ? Decimals.time(row.getTime()) : "?";
    return type(row) + " of " + Ids.quote(row.getNode()) + peer + " at " + time + " s";
  }

  private static String type(Measurement row) {
    return row.getTypeCase().name().toLowerCase(Locale.ROOT);
  }
}
