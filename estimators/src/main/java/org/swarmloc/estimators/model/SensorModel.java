package org.swarmloc.estimators.model;

import java.util.List;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

/**
 * Says what one type of row measures. That is all the default filter needs in order to start,
 * track, recover and smooth on it, and to learn its errors. A model holds no state, and is called
 * from many threads.
 */
public interface SensorModel {
  /**
   * The rows' {@code type}, in lower case. A plug-in's rows arrive as {@link Measurement.Custom}.
   */
  String type();

  /**
   * The ids of the radios that a row involves beside its node. Each may be an anchor or a node; the
   * runtime fetches the summaries of those that are nodes.
   */
  default List<String> radios(Measurement row) {
    return List.of();
  }

  /**
   * The numbers that a row measures, each with an error of its own. None if the row is of no use,
   * as when a cell is missing.
   */
  List<Reading> readings(Measurement row, Site site);
}
