package org.swarmloc.estimators.papers.amt;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.swarmloc.estimators.maps.cells.CellReading;
import org.swarmloc.estimators.maps.cells.Sector;

/**
 * What a phone has heard in a short window.
 *
 * @param heard in time order; never empty
 */
record Report(double time, List<CellReading> heard) {
  /** The latest that is said to serve, or else the strongest. */
  Sector serving() {
    return heard.stream()
        .filter(CellReading::serves)
        .reduce((earlier, later) -> later)
        .or(() -> heard.stream().max(Comparator.comparingDouble(CellReading::level)))
        .orElseThrow()
        .sector();
  }

  /** The latest timing from the serving mast. */
  Optional<CellReading> timing() {
    Sector serving = serving();
    return heard.stream()
        .filter(it -> it.isTimed() && it.sector().mast().equals(serving.mast()))
        .reduce((earlier, later) -> later);
  }
}
