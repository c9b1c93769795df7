package org.swarmloc.estimators.amt;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.swarmloc.estimators.cells.Hearing;
import org.swarmloc.estimators.cells.Sector;

/**
 * What a phone has heard in a short window.
 *
 * @param heard in time order; never empty
 */
record Report(double time, List<Hearing> heard) {
  /** The latest that is said to serve, or else the strongest. */
  Sector serving() {
    return heard.stream()
        .filter(Hearing::serves)
        .reduce((earlier, later) -> later)
        .or(() -> heard.stream().max(Comparator.comparingDouble(Hearing::level)))
        .orElseThrow()
        .sector();
  }

  /** The latest timing from the serving mast. */
  Optional<Hearing> timing() {
    Sector serving = serving();
    return heard.stream()
        .filter(it -> it.isTimed() && it.sector().mast().equals(serving.mast()))
        .reduce((earlier, later) -> later);
  }
}
