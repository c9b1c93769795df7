package org.swarmloc.chaos.workload;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.swarmloc.chaos.plan.InputSource;
import org.swarmloc.chaos.plan.Plan;
import org.swarmloc.chaos.plan.PlanReader;
import org.swarmloc.protocol.Measurement;

class WorkloadTest {
  /** A forklift measures the range and the bearing of a picker at once. */
  @Test
  void aBearingNamesTheDeviceThatHasReplacedItsPeer() {
    String text =
        "swarm { simulate = warehouse, nodes = 4 }, duration = 3m, faults = [{ type = churn, per-minute = 100% }]";
    Plan plan = PlanReader.parse("test.conf", text, Path.of(""));
    var recorded = RecordedSwarm.simulated((InputSource.Simulated) plan.cast(), plan.duration(), 1);
    List<Measurement> rows = Workload.of(recorded, plan, new Random(1)).rows();
    List<String> seen =
        rows.stream()
            .filter(Measurement::hasBearing)
            .map(row -> row.getBearing().getPeer())
            .toList();
    assertThat(seen)
        .anyMatch(peer -> peer.contains("~"))
        .isEqualTo(
            rows.stream()
                .map(row -> row.getRange().getPeer())
                .filter(peer -> peer.startsWith("picker"))
                .toList());
  }
}
