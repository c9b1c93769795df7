package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.chaos.Chaos;
import org.swarmloc.chaos.ChaosReport;
import org.swarmloc.chaos.Trial;
import org.swarmloc.chaos.history.ClusterSample;
import org.swarmloc.chaos.history.Promises;
import org.swarmloc.chaos.history.Sample;
import org.swarmloc.chaos.plan.PlanReader;
import org.swarmloc.chaos.real.Launch;
import org.swarmloc.chaos.real.Loopback;
import org.swarmloc.estimators.Filters;

/** Six servers in small heaps, each of which hears one or two of a fireground's ten people. */
class CrewIT {
  /** In seconds: errors are compared between these two times, and the cut begins at the second. */
  private static final int SETTLED = 8;

  private static final int CUT = 30;
  private static final int HEALED = 48;
  private static final int END = 68;

  @TempDir Path folder;

  @Test
  void theCrewCarriesTheClusterAndBothHalvesGoOnWhenItIsCut() throws IOException {
    assertThat(Run.of("simulate", "fireground", "--duration", END, "--out", folder).status())
        .isZero();
    Path scenario =
        Files.writeString(
            folder.resolve("crew.conf"),
            """
            swarm { site = site.geojson, log = log.csv, truth = truth.csv }
            members = 6, duration = %d, sos-every = 3s
            faults = [{ type = partition, members = [4, 5, 6], at = %d, for = %d }]
            """
                .formatted(END, CUT, HEALED - CUT));
    var launch =
        new Launch(
            List.of(Swarmloc.class.getName(), "serve", "--warm-up=0"),
            Optional.of(Path.of("target", "chaos", "crew")),
            List.of("-Xmx192m"));
    Trial trial;
    try (var wiring = new Loopback(6)) {
      trial =
          new Chaos(PlanReader.read(scenario.toString()), Filters.standard(), row -> {})
              .real(1, wiring, launch, () -> {});
    }

    List<Sample> samples = trial.history().samples();
    List<Sample> whole =
        samples.stream().filter(it -> it.time() >= SETTLED && it.time() < CUT).toList();
    double atHome =
        whole.stream().filter(it -> it.owner() == it.member()).count() / (double) whole.size();
    double error =
        whole.stream().filter(Sample::isScored).mapToDouble(Sample::error).average().orElseThrow();
    double ofReplay = errorOfReplay();
    trial.findings().forEach(finding -> System.out.println(ChaosReport.line(finding)));
    System.out.println(
        "run where heard: "
            + atHome
            + "; mean error "
            + error
            + " m, of a replay "
            + ofReplay
            + " m");

    assertThat(atHome).isGreaterThan(0.95);
    assertThat(error).isLessThan(1.2 * ofReplay);
    assertThat(trial.history().failures()).isEmpty();
    assertThat(samples)
        .filteredOn(it -> it.time() >= CUT + Promises.FAILOVER && it.time() < HEALED)
        .isNotEmpty()
        .allMatch(Sample::isAnswered);
    assertThat(trial.history().censuses())
        .anyMatch(it -> it.islands().size() == 6)
        .last()
        .matches(ClusterSample::united);
    assertThat(trial.history().calls())
        .anyMatch(it -> it.time() > CUT && it.time() < HEALED && it.member() <= 3)
        .anyMatch(it -> it.time() > CUT && it.time() < HEALED && it.member() > 3)
        .allMatch(it -> it.missingAt().isEmpty());
  }

  private double errorOfReplay() throws IOException {
    Path estimates = folder.resolve("estimates.csv");
    Run.of(
        "replay",
        "--site",
        folder.resolve("site.geojson"),
        folder.resolve("log.csv"),
        "--out",
        estimates);
    List<String> truth = Files.readAllLines(folder.resolve("truth.csv"));
    truth
        .subList(1, truth.size())
        .removeIf(
            line -> {
              double time = Double.parseDouble(line.substring(0, line.indexOf(',')));
              return time < SETTLED || time >= CUT;
            });
    String scores =
        Run.of("eval", estimates, Files.write(folder.resolve("whole.csv"), truth)).out();
    return scores
        .lines()
        .filter(line -> line.startsWith("all "))
        .mapToDouble(line -> Double.parseDouble(line.split(" +", -1)[3]))
        .findFirst()
        .orElseThrow();
  }
}
