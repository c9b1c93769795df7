package org.swarmloc.estimators.papers.amt;

import java.util.Optional;
import org.swarmloc.estimators.maps.cells.Whereabouts;
import org.swarmloc.estimators.maps.cells.state.SavedSubscriber;
import org.swarmloc.estimators.maps.roads.Mode;

/** One of the thesis's ways from reports to positions. */
interface Method {
  /** Where the phone is by one more report. Nothing changes. */
  Whereabouts tryOut(Report report, Mode mode);

  /** The same, for a report that is whole. */
  default Whereabouts take(Report report, Mode mode) {
    return tryOut(report, mode);
  }

  /** False if it cannot smooth. */
  default boolean remember(double seconds) {
    return false;
  }

  /** Where the phone was before the time of this report, which is not yet whole. */
  default Optional<Whereabouts> earlier(double time, Report report, Mode mode) {
    return Optional.empty();
  }

  default void save(SavedSubscriber.Builder saved) {}
}
