package org.swarmloc.runtime.node;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorReport;
import org.swarmloc.protocol.AnchorSummary;

/** A rover's side of its anchors: their cached summaries, and the reports that it owes them. */
final class AnchorCache {
  /** Several times what one radio hears in one place. */
  private static final int MAX_ANCHORS = 128;

  private final Map<String, AnchorSummary> summaries = new LinkedHashMap<>(4, 0.75f, true);
  private final Map<String, AnchorReport.Builder> owed = new TreeMap<>();
  private final AnchorSummaries anchorSummaries;

  AnchorCache(AnchorSummaries anchorSummaries) {
    this.anchorSummaries = anchorSummaries;
  }

  /** What the site alone says of an anchor; empty unless it has a position. */
  static Optional<AnchorSummary> surveyed(Site site, String id) {
    Anchor anchor = site.anchor(id).orElse(null);
    if (anchor == null || anchor.position().isEmpty()) {
      return Optional.empty();
    }
    var at = anchor.position().get();
    var summary =
        AnchorSummary.newBuilder()
            .setId(anchor.id())
            .setX(at.x())
            .setY(at.y())
            .setFloor(anchor.floor());
    anchor.height().ifPresent(height -> summary.setZ(site.elevation(anchor.floor()) + height));
    return Optional.of(summary.build());
  }

  Optional<AnchorSummary> summary(Site site, String id) {
    AnchorSummary cached = summaries.get(id);
    if (cached != null) {
      return Optional.of(cached);
    }
    surveyed(site, id).ifPresent(this::keep);
    anchorSummaries.summaryOf(id).ifPresent(latest -> update(site, latest));
    return Optional.ofNullable(summaries.get(id));
  }

  /** Keeps an anchor's summary, unless it was made for a site that put the anchor elsewhere. */
  void update(Site site, AnchorSummary summary) {
    if (isInPlace(site, summary)) {
      keep(summary);
    }
  }

  static boolean isInPlace(Site site, AnchorSummary summary) {
    return surveyed(site, summary.getId())
        .filter(at -> at.getX() == summary.getX() && at.getY() == summary.getY())
        .filter(at -> at.hasZ() == summary.hasZ() && at.getZ() == summary.getZ())
        .filter(at -> at.getFloor() == summary.getFloor())
        .isPresent();
  }

  void changeSite(Site site) {
    var earlier = summaries.values().stream().toList();
    summaries.clear();
    earlier.forEach(summary -> update(site, summary));
    owed.keySet().retainAll(summaries.keySet());
  }

  void note(String anchor, double time, Outcome outcome) {
    var report = owed.computeIfAbsent(anchor, id -> AnchorReport.newBuilder().setLastHeard(time));
    report.setLastHeard(Math.max(report.getLastHeard(), time));
    if (outcome == Outcome.USED) {
      report.setUsed(report.getUsed() + 1);
    } else if (outcome == Outcome.OUTLIER) {
      report.setRejected(report.getRejected() + 1);
    }
  }

  void report(String rover, Filter filter, Outbox out) {
    owed.forEach(
        (anchor, report) -> {
          filter.calibrationOf(anchor).ifPresent(report::setCalibration);
          filter.witnessOf(anchor).ifPresent(report::setWitness);
          report.setAnchor(anchor).setRover(rover);
          out.send(Address.anchor(anchor).envelope().setReport(report).build());
        });
    owed.clear();
  }

  private void keep(AnchorSummary summary) {
    summaries.put(summary.getId(), summary);
    if (summaries.size() > MAX_ANCHORS) {
      summaries.remove(summaries.keySet().iterator().next());
    }
  }
}
