package org.swarmloc.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.swarmloc.analysis.input.InputWarnings;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.files.EstimateFile;
import org.swarmloc.protocol.files.MeasurementLog;
import org.swarmloc.protocol.text.OutputFile;
import org.swarmloc.runtime.Replay;
import org.swarmloc.runtime.ReplaySummary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "replay",
    description = "Runs logs of measurements through the node actors, and writes the estimates.",
    footer = "  swarmloc replay --site site.geojson log.csv --out estimates.csv")
final class ReplayCommand implements Callable<Integer> {
  private static final Path STDOUT = Path.of("-");

  @Parameters(
      arity = "1..*",
      paramLabel = "LOG",
      description = "CSV or JSON Lines, plain or gzipped. Several are merged by time.")
  private List<Path> logs = new ArrayList<>();

  @Option(names = "--site", paramLabel = "FILE", description = "Anchors and plan, in GeoJSON.")
  private @Nullable Path siteFile;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "CSV, or .jsonl, .geojson or .gpx by its ending (default: CSV on stdout).")
  private Path out = STDOUT;

  @Option(
      names = "--every",
      paramLabel = "S",
      description = "Seconds between a node's estimates (default: 1).")
  private double every = 1;

  @Option(names = "--seed", paramLabel = "N", description = "Of all random numbers (default: 1).")
  private long seed = 1;

  @Option(names = "--no-peers", description = "Ignore the ranges between nodes.")
  private boolean noPeers;

  @Option(names = "--smooth", description = "Let each estimate use the whole log.")
  private boolean smooth;

  @Option(
      names = "--lag",
      paramLabel = "S",
      description = "Let each estimate use the S seconds after it.")
  private @Nullable Double lag;

  @Mixin private FilterOptions filter = new FilterOptions();

  @Mixin private MapOptions maps = new MapOptions();

  @Mixin private PlaybackOptions playback = new PlaybackOptions();

  @SuppressWarnings("NullAway.Init") // picocli sets it
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    if (playback.play(logs, filter.plugins().rowTypes(), spec.commandLine())) {
      return ExitStatus.DONE;
    }
    PrintWriter err = spec.commandLine().getErr();
    var inputs = new ArrayList<>(logs);
    Site site = Site.empty();
    if (siteFile != null) {
      inputs.add(siteFile);
      site = Site.read(siteFile);
    }
    inputs.addAll(maps.files());
    inputs.addAll(filter.jars());
    OutputFile.requireDistinct(out, inputs);
    site = maps.tie(site);
    if (maps.outdoors().cells().isPresent()) {
      Failures.warn(
          InputWarnings.inCells(site, maps.outdoors().cells().get()).stream().toList(), err);
    }
    Replay replay =
        Replay.builder()
            .site(site)
            .filter(maps.givenTo(filter.factory(), site))
            .every(every)
            .seed(seed)
            .peers(!noPeers)
            .lag(lookAhead())
            .build();

    var report = new ReplayReport();
    var coverage = new RoadCoverage(maps.roads(), site);
    try (var log = MeasurementLog.read(logs, filter.plugins().rowTypes(), report::skip);
        var output = new Output(site.frame().isPresent(), log.firstGlobalFix().isPresent())) {
      Failures.warn(InputWarnings.in(site, log), err);
      ReplaySummary summary;
      try (var progress = new Progress("Replaying", log.size(), err, showsProgress())) {
        summary = replay.run(progress.counting(log), coverage.andThen(output::write));
      }
      report.print(summary, log.hasClockRestart(), err);
      coverage.print(err);
      if (summary.rowsUsed() == 0) {
        throw new BadInputException(
            String.join(", ", logs.stream().map(Path::toString).toList()), "no usable row");
      }
      output.commit();
    }
    return ExitStatus.DONE;
  }

  private double lookAhead() {
    if (lag == null) {
      return smooth ? Double.POSITIVE_INFINITY : 0;
    }
    if (smooth) {
      throw new BadInputException("--lag", "does not go with --smooth, which uses the whole log");
    }
    return lag;
  }

  /** A bar would be torn apart by estimates on the same terminal. */
  private boolean showsProgress() {
    return Progress.stderrIsTerminal() && !(out.equals(STDOUT) && Progress.stdoutIsTerminal());
  }

  /** The estimates' file. If a fix may yet tie the site to the globe, its columns have to wait. */
  private final class Output implements AutoCloseable {
    private @Nullable EstimateFile file;

    Output(boolean onGlobe, boolean mayBeTied) {
      file =
          onGlobe || !mayBeTied
              ? EstimateFile.create(out, onGlobe, maps.roads().isPresent())
              : null;
    }

    void write(Estimate estimate) {
      open(estimate.hasLat()).write(estimate);
    }

    void commit() {
      open(true).commit();
    }

    private EstimateFile open(boolean onGlobe) {
      if (file == null) {
        file = EstimateFile.create(out, onGlobe, maps.roads().isPresent());
      }
      return file;
    }

    @Override
    public void close() {
      if (file != null) {
        file.close();
      }
    }
  }
}
