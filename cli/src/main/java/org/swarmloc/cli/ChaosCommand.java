package org.swarmloc.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.swarmloc.chaos.Chaos;
import org.swarmloc.chaos.ChaosReport;
import org.swarmloc.chaos.Sweep;
import org.swarmloc.chaos.SweepTotals;
import org.swarmloc.chaos.Trial;
import org.swarmloc.chaos.checks.Finding;
import org.swarmloc.chaos.plan.Figures;
import org.swarmloc.chaos.plan.Plan;
import org.swarmloc.chaos.plan.PlanReader;
import org.swarmloc.chaos.real.Launch;
import org.swarmloc.chaos.real.Loopback;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.OutputFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "chaos",
    description =
        "Puts a cluster through faults, and checks its promises. Exits 1 if one is broken.",
    footer = {
      "  swarmloc chaos partition --report report.html",
      "  swarmloc chaos lossy --seeds 1000",
      "  swarmloc chaos crash --print > mine.conf && swarmloc chaos mine.conf --real"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ChaosCommand implements Callable<Integer> {
  /** Days of work on most machines. */
  private static final int MAX_SEEDS = 1_000_000;

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "SCENARIO",
      completionCandidates = Names.class,
      description = "A scenario file, or one of: ${COMPLETION-CANDIDATES}.")
  private String scenario;

  @Option(names = "--print", description = "Print the scenario's file, to start your own from.")
  private boolean print;

  @Option(
      names = "--seed",
      paramLabel = "N",
      defaultValue = "1",
      description = "The same seed gives the same simulated run. Default: ${DEFAULT-VALUE}.")
  private long seed;

  @Option(
      names = "--seeds",
      paramLabel = "N",
      defaultValue = "1",
      description = "Simulate so many seeds, from --seed on, on all cores.")
  private int seeds;

  @Option(names = "--real", description = "Start real servers on loopback, and run in real time.")
  private boolean real;

  @Option(
      names = "--logs",
      paramLabel = "DIR",
      description = "Keep the output of the real servers.")
  private @Nullable Path logs;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Also write an HTML page. Of many seeds, it shows the first that failed.")
  private @Nullable Path report;

  @Mixin private FilterOptions filter = new FilterOptions();

  @Override
  public Integer call() throws IOException {
    if (print) {
      spec.commandLine().getOut().print(PlanReader.text(scenario));
      return ExitStatus.DONE;
    }
    checkOptions();
    Plan plan = PlanReader.read(scenario);
    if (report != null) {
      OutputFile.requireDistinct(report, plan.files());
    }
    // Opened first, so that a wrong path shows before the run and not after it.
    try (OutputFile page = report == null ? null : OutputFile.create(report)) {
      var skipped = new SkippedRows(spec.commandLine().getErr());
      var chaos = new Chaos(plan, filter.factory(), skipped);
      skipped.sumUp();
      return seeds == 1 ? once(plan, chaos, page) : sweep(chaos, page);
    }
  }

  private void checkOptions() {
    if (seeds < 1 || seeds > MAX_SEEDS) {
      throw new BadInputException("--seeds", "must be 1 to " + MAX_SEEDS);
    }
    if (real && seeds > 1) {
      throw new BadInputException("--seeds", "goes with simulated runs only, not with --real");
    }
    if (logs != null && !real) {
      throw new BadInputException("--logs", "goes with --real only");
    }
    if (logs != null && Files.exists(logs) && !Files.isDirectory(logs)) {
      throw new BadInputException(logs.toString(), "is a file, not a folder");
    }
  }

  private int once(Plan plan, Chaos chaos, @Nullable OutputFile page) throws IOException {
    Trial trial = real ? withServers(plan, chaos) : chaos.simulate(seed);
    PrintWriter out = spec.commandLine().getOut();
    out.println(scenario + ", " + trial.summary());
    trial.findings().forEach(finding -> out.println(ChaosReport.line(finding)));
    int violations = trial.violations().size() + pluginViolations(out);
    out.println(
        violations == 0
            ? "No violation."
            : Figures.count(violations, "violation") + ". Repeat with: " + command(seed));
    if (page != null) {
      write(trial, page);
    }
    return violations == 0 ? ExitStatus.DONE : ExitStatus.CHECK_FAILED;
  }

  /** A plug-in's faults are caught, so no check of the members sees them. */
  private int pluginViolations(PrintWriter out) {
    long failures = filter.plugins().failures();
    if (failures > 0) {
      out.println("Failures of plug-ins: " + failures + ". The warnings name them.");
    }
    return failures > 0 ? 1 : 0;
  }

  private Trial withServers(Plan plan, Chaos chaos) throws IOException {
    List<String> program =
        new ArrayList<>(List.of(Swarmloc.class.getName(), "serve", "--warm-up=0"));
    program.addAll(filter.words());
    spec.commandLine()
        .getErr()
        .println(
            "Starting "
                + Figures.count(plan.members(), "member")
                + " for a run of "
                + Figures.seconds(plan.duration())
                + "...");
    try (var wiring = new Loopback(plan.members());
        var progress = progress("seconds", (long) plan.duration())) {
      return chaos.real(
          seed, wiring, new Launch(program, Optional.ofNullable(logs)), progress::step);
    }
  }

  private int sweep(Chaos chaos, @Nullable OutputFile page) throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    var tally = new SweepTotals();
    try (var progress = progress("seeds", seeds)) {
      Sweep.run(
          chaos,
          seed,
          seeds,
          outcome -> {
            tally.add(outcome);
            for (Finding violation : outcome.violations()) {
              progress.clear();
              out.println("seed " + outcome.seed() + ": " + ChaosReport.line(violation));
            }
            progress.step();
          });
    }
    List<Long> failed = tally.failedSeeds();
    out.print(tally.text());
    out.println(
        failed.isEmpty()
            ? "No violation in " + seeds + " seeds."
            : failed.size()
                + " of "
                + seeds
                + " seeds failed. Repeat the first with: "
                + command(failed.get(0)));
    if (page != null) {
      write(chaos.simulate(failed.isEmpty() ? seed : failed.get(0)), page);
    }
    return failed.size() + pluginViolations(out) == 0 ? ExitStatus.DONE : ExitStatus.CHECK_FAILED;
  }

  private void write(Trial trial, OutputFile page) throws IOException {
    page.writer().write(ChaosReport.html(trial, command(trial.seed())));
    page.commit();
  }

  private Progress progress(String unit, long total) {
    return new Progress(unit, total, spec.commandLine().getErr(), Progress.stderrIsTerminal());
  }

  /** As a shell would take it. */
  private String command(long withSeed) {
    String name =
        scenario.matches("[\\w./-]+") ? scenario : "'" + scenario.replace("'", "'\\''") + "'";
    List<String> words = new ArrayList<>(List.of("swarmloc chaos", name, "--seed " + withSeed));
    words.addAll(filter.words());
    return String.join(" ", words) + (real ? " --real" : "");
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return PlanReader.BUILT_IN.iterator();
    }
  }
}
