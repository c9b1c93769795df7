package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChaosCommandTest {
  @TempDir Path folder;

  @Test
  void runsAUsersRecordingAndWritesAReport() throws IOException {
    Path scenario =
        Yard.scenario(folder, 6, 45, "faults = [{ type = crash, member = 2, at = 20s }]");
    Path renamed = Files.move(scenario, folder.resolve("<b>.conf"));
    Path report = folder.resolve("report.html");

    Run run = Run.of("chaos", renamed, "--seed", 5, "--report", report);

    assertThat(run.status()).as(run.out()).isZero();
    assertThat(run.out())
        .contains("seed 5, simulated: 6 nodes on 3 members for 45 s")
        .containsPattern("back [\\d.]+ s after the crash of member 2")
        .endsWith("No violation.\n");
    assertThat(report)
        .content()
        .contains("--seed 5", "class=\"span\"", "&lt;b&gt;.conf")
        .doesNotContain("<b>");
  }

  @Test
  void aViolationExitsWithOneAndNamesTheSeedThatRepeatsIt() throws IOException {
    Path scenario = Yard.scenario(folder, 8, 40, "");
    // The fixes claim a tenth of their error, so every position is sure and wrong.
    Path log = folder.resolve("log.csv");
    Files.writeString(log, Files.readString(log).replace(",0.25\n", ",0.025\n"));

    Run sweep = Run.of("chaos", scenario, "--seed", 11, "--seeds", 2);
    Run again = Run.of("chaos", scenario, "--seed", 12);

    assertThat(sweep.status()).isEqualTo(1);
    assertThat(again.status()).isEqualTo(1);
    assertThat(sweep.out())
        .contains(
            "2 of 2 seeds failed. Repeat the first with: swarmloc chaos "
                + scenario
                + " --seed 11");
    String verdict =
        again
            .out()
            .lines()
            .filter(line -> line.startsWith("VIOLATED  honest"))
            .findFirst()
            .orElseThrow();
    assertThat(sweep.out()).contains("seed 12: " + verdict);
  }

  @Test
  void printsABuiltInScenario() {
    assertThat(Run.of("chaos", "lossy", "--print").out()).contains("{ type = loss, share = 20% }");
  }

  @Test
  void refusesWhatItCannotDoBeforeItStarts() throws IOException {
    Path skew = Yard.scenario(folder, 2, 20, "faults = [{ type = skew, member = 1, by = 1s }]");
    Map.of(
            Run.of("chaos", "storm"),
                "storm: no such file; the built-in scenarios are churn, partition",
            Run.of("chaos", "crash", "--seeds", 0), "--seeds: must be 1 to",
            Run.of("chaos", "crash", "--seeds", 2, "--real"),
                "--seeds: goes with simulated runs only",
            Run.of("chaos", "crash", "--logs", folder), "--logs: goes with --real only",
            Run.of("chaos", skew, "--real"), "yard.conf:3: real members share this machine's clock",
            Run.of("chaos", skew, "--report", folder.resolve("log.csv")), "log.csv")
        .forEach(
            (run, message) -> {
              assertThat(run.status()).isEqualTo(2);
              assertThat(run.err()).contains(message);
            });
  }
}
