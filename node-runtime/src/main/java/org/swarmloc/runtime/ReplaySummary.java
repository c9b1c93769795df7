package org.swarmloc.runtime;

import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import org.swarmloc.protocol.Calibration;

/** What became of a replay's rows and nodes. Every row is either used or skipped. */
public interface ReplaySummary {
  /** The rows that were skipped for one reason. */
  interface Skipped {
    String reason();

    long count();

    /** The first few, fit to show. */
    List<String> examples();
  }

  long rowsUsed();

  /** In the order in which the reasons first came up. */
  List<Skipped> skipped();

  long estimates();

  /** Every node that joined. Anchors with a position are not nodes. */
  SortedSet<String> nodes();

  /** The nodes that never had a position, each with the reason. */
  SortedMap<String, String> unplaced();

  /** The nodes that had an estimate in a relative frame. */
  SortedSet<String> relative();

  /** What was learnt of the radios of nodes and anchors, in id order. */
  List<Calibration> calibrations();

  /** The anchors that were at fault when the log ended, each with the fault. */
  SortedMap<String, String> faultyAnchors();

  /** The nodes whose readings contradict what the site says of them, each with the advice. */
  default SortedMap<String, String> nodeWarnings() {
    return Collections.emptySortedMap();
  }
}
