package org.swarmloc.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.chaos.checks.Finding;
import org.swarmloc.chaos.plan.PlanReader;
import org.swarmloc.estimators.Filters;

/**
 * The built-in scenarios but the long {@code churn}, and a share of the sweep that docs/chaos.md
 * reports.
 */
class BuiltInIT {
  private static final int SEEDS = 20;

  private static Chaos chaos(String name) {
    return new Chaos(PlanReader.read(name), Filters.standard(), row -> {});
  }

  @ParameterizedTest
  @CsvSource({
    "partition, one owner",
    "crash, no SOS lost",
    "rolling-restart, no row lost",
    "liar, bounded error"
  })
  void holdsWithTheCheckThatItIsFor(String name, String check) {
    Trial trial = chaos(name).simulate(1);
    assertThat(trial.violations()).isEmpty();
    assertThat(trial.findings())
        .anyMatch(it -> it.check().equals(check) && it.result() == Finding.Result.HOLDS);
  }

  @Test
  void lossAndChurnBreakNoPromise() {
    List<Sweep.Outcome> outcomes = new ArrayList<>();
    Sweep.run(chaos("lossy"), 1, SEEDS, outcomes::add);
    assertThat(outcomes)
        .extracting(Sweep.Outcome::seed)
        .isSorted()
        .doesNotHaveDuplicates()
        .hasSize(SEEDS);
    assertThat(outcomes).allSatisfy(outcome -> assertThat(outcome.violations()).isEmpty());
  }
}
