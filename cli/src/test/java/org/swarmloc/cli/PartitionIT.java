package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.DoublePredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.chaos.Chaos;
import org.swarmloc.chaos.ChaosReport;
import org.swarmloc.chaos.Trial;
import org.swarmloc.chaos.history.ClusterSample;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.history.Promises;
import org.swarmloc.chaos.history.SosRecord;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.PlanReader;
import org.swarmloc.chaos.real.Launch;
import org.swarmloc.estimators.Filters;

/** A minute's partition by the kernel's packet filter, between members that use TLS and a token. */
class PartitionIT {
  private static final int MEMBERS = 3;
  private static final int PATIENCE_MINUTES = 7;

  @TempDir Path folder;

  @Test
  void bothSidesGoOnAndBecomeOneAgainWithEverySos() throws IOException, InterruptedException {
    String name = "swarmloc-" + ProcessHandle.current().pid();
    String obstacle = Namespaces.obstacle(name, folder);
    if (!obstacle.isEmpty()) {
      System.out.println("Skipped the partition with network namespaces: " + obstacle);
    }
    assumeTrue(obstacle.isEmpty(), obstacle);
    assertThat(Run.of("certificates", "--out", folder, "m1", "m2", "m3").status()).isZero();
    Path scenario =
        Yard.scenario(
            folder,
            12,
            110,
            "sos-every = 4s\nfaults = [{ type = partition, members = [3], at = 16s, for = 60s }]");
    Path output = folder.resolve("output.txt");

    try (var namespaces = new Namespaces(name, MEMBERS, folder, "")) {
      namespaces.create();
      List<String> command = new ArrayList<>(namespaces.inHub());
      command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
      Collections.addAll(
          command, "-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path"));
      Collections.addAll(command, InHub.class.getName(), name, scenario.toString());
      Process driver =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(output.toFile())
              .start();
      try {
        assertThat(driver.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES)).isTrue();
      } finally {
        driver.destroy();
        driver.waitFor();
      }
    }

    String verdicts = Files.readString(output);
    System.out.print(verdicts);
    assertThat(verdicts)
        .doesNotContain("VIOLATED")
        // Nodes that run where they are heard do not notice the cut.
        .containsPattern(
            "holds +every node answered +(100% of looks|.* back [\\d.]+ s after the cut of member 3)")
        .containsPattern("holds +one owner .* whole [\\d.]+ s after the end of the cut")
        .containsPattern("holds +no SOS lost +all \\d+ accepted are kept by every member")
        .contains("islands: [[3]]", "calls were taken by: [1, 2, 3]");
  }

  /** Drives the run from inside the hub, since only there can the members be reached. */
  static final class InHub {
    private InHub() {}

    public static void main(String[] args) throws IOException {
      Path scenario = Path.of(args[1]);
      var wiring =
          new Namespaces(args[0], MEMBERS, scenario.getParent(), UUID.randomUUID().toString());
      var launch =
          new Launch(
              List.of(Swarmloc.class.getName(), "serve", "--warm-up=0"),
              Optional.of(Path.of("target", "chaos", "partition")));
      Trial trial =
          new Chaos(PlanReader.read(args[1]), Filters.standard(), row -> {})
              .real(1, wiring, launch, () -> {});

      trial.findings().forEach(finding -> System.out.println(ChaosReport.line(finding)));
      History history = trial.history();
      Fault cut = history.faults().get(0);
      DoublePredicate apart = time -> time >= cut.from() + Promises.FAILOVER && time < cut.to();
      System.out.println(
          "islands: "
              + history.censuses().stream()
                  .filter(it -> apart.test(it.time()))
                  .map(ClusterSample::islands)
                  .distinct()
                  .toList());
      System.out.println(
          "calls were taken by: "
              + history.calls().stream()
                  .filter(it -> apart.test(it.time()))
                  .map(SosRecord::member)
                  .distinct()
                  .sorted()
                  .toList());
    }
  }
}
