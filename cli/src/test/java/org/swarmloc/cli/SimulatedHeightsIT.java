package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.analysis.evaluation.Evaluation;
import org.swarmloc.analysis.evaluation.Score;
import org.swarmloc.estimators.site.Site;

/** The scenarios that have heights, through the default filter. */
class SimulatedHeightsIT {
  @TempDir Path folder;

  /** Shelves are 1.8 m apart, so an error under half of that gives the right one. */
  @Test
  void timeDifferencesFindMostPalletsOnTheirShelves() {
    Score score = score("warehouse", 60, 60);
    assertThat(score.answered()).isGreaterThan(0.8);
    assertThat(score.median()).isLessThan(0.5);
    assertThat(score.verticalMedian()).isLessThan(0.9);
  }

  /** Always to answer floor 0 would be right for about two thirds of the points. */
  @Test
  void barometersFindTheFloorsOfABuildingWithNoPlan() {
    Score score = score("fireground", 10, 150);
    assertThat(score.rightFloor()).isGreaterThan(0.9);
    assertThat(score.verticalMedian()).isLessThan(0.5);
  }

  private Score score(String scenario, int nodes, int seconds) {
    Path estimates = folder.resolve("estimates.csv");
    Run.of("simulate", scenario, "--nodes", nodes, "--duration", seconds, "--out", folder);
    Run replay =
        Run.of(
            "replay",
            "--site",
            folder.resolve("site.geojson"),
            folder.resolve("log.csv"),
            "--out",
            estimates);
    assertThat(replay.status()).as(replay.err()).isZero();
    return Evaluation.of(estimates, folder.resolve("truth.csv"), Site.empty(), row -> {}, row -> {})
        .overall();
  }
}
