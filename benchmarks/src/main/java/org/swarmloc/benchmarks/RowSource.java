package org.swarmloc.benchmarks;

import java.util.List;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

/** Simulated nodes that report in turn. */
interface RowSource {
  Site site();

  int size();

  /** How many rows a node sends at once. */
  int rowsPerReport();

  /** So many reports of each node bring its filter to its full size. */
  int settlingReports();

  /** One report from each of the next so many nodes. */
  List<Measurement> next(int count, double time);
}
