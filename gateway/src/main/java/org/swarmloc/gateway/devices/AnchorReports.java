package org.swarmloc.gateway.devices;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.swarmloc.devices.decoding.Harvest;
import org.swarmloc.devices.decoding.Recent;
import org.swarmloc.devices.decoding.ReportedAnchor;
import org.swarmloc.devices.decoding.SiteAnchors;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.sharing.SharedSite;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.situation.TaggedSite;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.protocol.BadInputException;

/** Puts the anchors that devices report into the site. Thread-safe. */
public final class AnchorReports {
  /**
   * A line has no checksum, and a move costs an anchor its learnt offset. So one must be repeated.
   */
  private static final int REPORTS_TO_MOVE = 3;

  private record Repeated(ReportedAnchor report, int times) {}

  private final Situation situation;
  private final SharedSite siteSync;
  private final Map<String, ReportedAnchor> believed = new Recent<>(SiteAnchors.MAX_ANCHORS);
  private final Map<String, Repeated> moves = new Recent<>(SiteAnchors.MAX_ANCHORS);

  /** The reports that the site with {@link #siteTag} has been compared with. */
  private final Map<String, ReportedAnchor> compared = new Recent<>(SiteAnchors.MAX_ANCHORS);

  private String siteTag = "";

  public AnchorReports(Situation situation, SharedSite siteSync) {
    this.situation = situation;
    this.siteSync = siteSync;
  }

  /** Returns once the site in force has them, so that ranges which follow find their anchors. */
  synchronized void take(Harvest harvest, Consumer<String> objections) {
    TaggedSite present = situation.site();
    if (!present.tag().equals(siteTag)) {
      compared.clear();
      siteTag = present.tag();
    }
    // A report that comes without ranges is a message about the anchor, and is sent only once.
    int needed = harvest.rows().isEmpty() ? 1 : REPORTS_TO_MOVE;
    List<ReportedAnchor> news =
        harvest.anchors().stream()
            .map(report -> weigh(report, needed))
            .filter(report -> !report.equals(compared.put(report.id(), report)))
            .toList();
    if (news.isEmpty()) {
      return;
    }
    var site = new SiteAnchors(present.site().geoJson());
    news.forEach(report -> site.take(report).ifPresent(objections));
    try {
      if (site.changed()) {
        // If someone has changed the site meanwhile, the next report finds a new tag.
        siteSync.change(Site.parse("the site", site.geoJson()), present.tag()::equals);
      }
    } catch (BadInputException | StorageException e) {
      objections.accept("a reported anchor could not be kept: " + e.getMessage());
    }
  }

  /** What is believed of an anchor, given one more report. */
  private ReportedAnchor weigh(ReportedAnchor report, int needed) {
    ReportedAnchor before = believed.getOrDefault(report.id(), report);
    Repeated last = moves.remove(report.id());
    int times = last != null && last.report().equals(report) ? last.times() + 1 : 1;
    if (!before.equals(report) && times < needed) {
      moves.put(report.id(), new Repeated(report, times));
      return before;
    }
    believed.put(report.id(), report);
    return report;
  }
}
