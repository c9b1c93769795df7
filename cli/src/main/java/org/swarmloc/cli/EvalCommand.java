package org.swarmloc.cli;

import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.analysis.evaluation.Evaluation;
import org.swarmloc.analysis.evaluation.EvaluationReport;
import org.swarmloc.analysis.evaluation.ScoreTable;
import org.swarmloc.analysis.input.InputWarnings;
import org.swarmloc.estimators.site.Site;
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

  @Override
  public Integer call() {
    if (report != null) {
      OutputFile.requireDistinct(
          report, Stream.of(estimates, truth, siteFile).filter(Objects::nonNull).toList());
    }
    Site site = siteFile == null ? Site.empty() : Site.read(siteFile);
    var skipped = new SkippedRows(spec.commandLine().getErr());
    Evaluation evaluation = Evaluation.of(estimates, truth, site, skipped);
    skipped.sumUp();
    Failures.warn(
        InputWarnings.inErrors(evaluation.overall().median()).stream().toList(),
        spec.commandLine().getErr());
    if (report != null) {
      String subtitle = estimates.getFileName() + " against " + truth.getFileName();
      OutputFile.write(report, EvaluationReport.html(evaluation, site, subtitle));
    }
    spec.commandLine().getOut().print(ScoreTable.text(evaluation));
    return 0;
  }
}
