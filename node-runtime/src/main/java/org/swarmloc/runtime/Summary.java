package org.swarmloc.runtime;

import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import org.swarmloc.protocol.Calibration;
import org.swarmloc.runtime.replay.ReplayCounts;

/** Shows a finished replay's accounts through the supported interface. */
record Summary(ReplayCounts accounts) implements ReplaySummary {
  @Override
  public SortedSet<String> relative() {
    return accounts.relative();
  }

  private record Reason(String reason, long count, List<String> examples) implements Skipped {}

  @Override
  public long rowsUsed() {
    return accounts.used();
  }

  @Override
  public List<Skipped> skipped() {
    return accounts.skipped().reasons().stream()
        .<Skipped>map(entry -> new Reason(entry.reason(), entry.count(), entry.examples()))
        .toList();
  }

  @Override
  public long estimates() {
    return accounts.estimates();
  }

  @Override
  public SortedSet<String> nodes() {
    return accounts.nodes();
  }

  @Override
  public SortedMap<String, String> unplaced() {
    return accounts.unplaced();
  }

  @Override
  public List<Calibration> calibrations() {
    return accounts.calibrations();
  }

  @Override
  public SortedMap<String, String> faultyAnchors() {
    return accounts.faultyAnchors();
  }

  @Override
  public SortedMap<String, String> nodeWarnings() {
    return accounts.nodeWarnings();
  }
}
