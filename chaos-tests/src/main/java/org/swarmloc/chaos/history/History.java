package org.swarmloc.chaos.history;

import java.util.List;
import java.util.Map;
import org.swarmloc.chaos.plan.Fault;

/**
 * All that the checkers go by. Lists are in time order, and times are seconds from the start.
 *
 * @param faults as they happened, which for a clean stop may be later than planned
 * @param missed the faults of the plan for which the cluster was never ready
 * @param rowsTaken by node, the rows from its steady anchors and sensors that its filter counts at
 *     the end
 * @param failures what went wrong that no fault asked for, such as a filter that threw
 */
public record History(
    int members,
    double duration,
    List<Fault> faults,
    List<Fault> missed,
    List<Sample> samples,
    List<ClusterSample> censuses,
    List<SosRecord> calls,
    List<MemorySample> weighings,
    Map<String, Long> rowsTaken,
    List<String> failures) {

  /** Seconds between looks at the cluster. */
  public static final double SAMPLE_PERIOD = 0.5;
}
