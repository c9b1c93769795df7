package org.swarmloc.estimators.sensors.cell;

import java.util.Optional;
import org.swarmloc.estimators.maps.cells.Whereabouts;

/**
 * A time for which a node had nothing better than cells.
 *
 * @param until infinite while it lasts
 * @param fast whether the node came into it faster than on foot
 */
record Stretch(double from, double until, boolean fast, Past past) {
  /** Where the cells, and all that came after, put the node. */
  interface Past {
    /** Empty if that time is not remembered. */
    Optional<Whereabouts> at(double time);
  }
}
