package org.swarmloc.estimators.papers.amt;

import java.util.List;
import org.swarmloc.estimators.maps.cells.Sector;
import org.swarmloc.estimators.maps.cells.Whereabouts;
import org.swarmloc.estimators.site.Position;

/** The two baselines that use only where the masts are. */
final class Masts {
  /** As a share of the masts' spacing: the deviation of a phone from its own, on each axis. */
  static final double SPREAD = 0.5;

  private Masts() {}

  /** Cell-ID (6.5.1). */
  static Whereabouts serving(Report report) {
    Sector cell = report.serving();
    return Whereabouts.round(
        report.time(), cell.mast().x(), cell.mast().y(), SPREAD * cell.spacing());
  }

  /** The centroid of the different masts that are heard, with no weights (6.5.2). */
  static Whereabouts centroid(Report report) {
    List<Position> masts =
        report.heard().stream().map(it -> it.sector().mast()).distinct().toList();
    return Whereabouts.round(
        report.time(),
        masts.stream().mapToDouble(Position::x).average().orElseThrow(),
        masts.stream().mapToDouble(Position::y).average().orElseThrow(),
        SPREAD * report.serving().spacing() / Math.sqrt(Math.sqrt(masts.size())));
  }
}
