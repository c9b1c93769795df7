package org.swarmloc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.analysis.evaluation.Evaluation;
import org.swarmloc.analysis.evaluation.EvaluationReport;
import org.swarmloc.analysis.evaluation.ScoreTable;
import org.swarmloc.analysis.input.InputWarnings;
import org.swarmloc.analysis.report.Pen;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.OutputFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Scores estimates against the truth. */
@Command(
    name = "eval",
    description = "Scores estimates against the truth, for each node and overall.",
    footer = "  swarmloc eval estimates.csv truth.csv --site site.geojson --report report.html")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class EvalCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "ESTIMATES",
      description = "Estimates: CSV, JSON Lines or GeoJSON.")
  private Path estimates;

  @Parameters(
      index = "1",
      paramLabel = "TRUTH",
      description = "Rows of time, node, and x, y or lat, lon.")
  private Path truth;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Also write an HTML page of tracks and errors.")
  private @Nullable Path report;

  @Option(
      names = "--site",
      paramLabel = "FILE",
      description = "The site: its plan is drawn, and its origin relates x, y to lat, lon.")
  private @Nullable Path siteFile;

  @Option(
      names = "--compare",
      paramLabel = "FILE",
      description = "Other estimates, to set beside the first. May be repeated.")
  private List<Path> others = new ArrayList<>();

  @Override
  public Integer call() {
    List<Path> files = Stream.concat(Stream.of(estimates), others.stream()).toList();
    if (files.size() > Pen.COLOURS) {
      throw new BadInputException("--compare", "takes at most " + (Pen.COLOURS - 1) + " files");
    }
    if (Set.copyOf(files).size() < files.size()) {
      throw new BadInputException("--compare", "names the same estimates twice");
    }
    if (report != null) {
      OutputFile.requireDistinct(
          report,
          Stream.concat(files.stream(), Stream.of(truth, siteFile).filter(Objects::nonNull))
              .toList());
    }
    Site site = siteFile == null ? Site.empty() : Site.read(siteFile);
    Map<String, Evaluation> scored = score(files, site);
    if (report != null) {
      String subtitle = estimates.getFileName() + " against " + truth.getFileName();
      OutputFile.write(report, EvaluationReport.html(scored, site, subtitle));
    }
    spec.commandLine().getOut().print(ScoreTable.text(scored));
    return 0;
  }

  /** By the files' names, or by their paths if two have one name. */
  private Map<String, Evaluation> score(List<Path> files, Site site) {
    boolean namesDiffer = files.stream().map(Path::getFileName).distinct().count() == files.size();
    var skipped = new SkippedRows(spec.commandLine().getErr());
    Map<String, Evaluation> scored = new LinkedHashMap<>();
    for (Path file : files) {
      // The truth is read again for each file, but its bad rows are reported once.
      Evaluation evaluation =
          Evaluation.of(file, truth, site, skipped, scored.isEmpty() ? skipped : row -> {});
      scored.put(String.valueOf(namesDiffer ? file.getFileName() : file), evaluation);
    }
    skipped.sumUp();
    Failures.warn(
        scored.values().stream()
            .flatMap(it -> InputWarnings.inErrors(it.overall().median()).stream())
            .toList(),
        spec.commandLine().getErr());
    return scored;
  }
}
