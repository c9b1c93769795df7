package org.swarmloc.chaos;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.swarmloc.analysis.report.Chart;
import org.swarmloc.analysis.report.Page;
import org.swarmloc.analysis.report.Pen;
import org.swarmloc.chaos.checks.Finding;
import org.swarmloc.chaos.history.ClusterSample;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.history.Sample;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.Figures;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.protocol.text.Ids;

/** A trial as lines for a terminal, and as a page. */
public final class ChaosReport {
  private static final String TIME = "time, s";
  private static final Pen WITH_FAULTS = Pen.series(0);
  private static final Pen SECOND = Pen.series(1);

  /** Of the run's length, what a character of a fault's label takes up on the timeline. */
  private static final double CHARACTER = 0.007;

  private ChaosReport() {}

  public static String line(Finding finding) {
    return String.format(
        Locale.ROOT,
        "%-9s %-20s %s",
        word(finding),
        finding.check(),
        Ids.printable(finding.detail()));
  }

  /** The command is the one that repeats the trial. */
  public static String html(Trial trial, String command) {
    History run = trial.history();
    int violations = trial.violations().size();
    Page page =
        new Page("Chaos: " + trial.plan().name(), trial.summary())
            .headline(
                "Verdict",
                violations == 0 ? "No violation" : Figures.count(violations, "violation"))
            .headline("Seed", Long.toString(trial.seed()))
            .headline("Mean error", overall(run, Sample::isScored, Sample::error, Figures::metres))
            .headline(
                "Without faults",
                overall(trial.calm(), Sample::isScored, Sample::error, Figures::metres))
            .headline(
                "Answered",
                overall(run, any -> true, it -> it.isAnswered() ? 1 : 0, Figures::percent))
            .section(
                "Verdicts",
                (trial.real()
                        ? "Real runs differ in timing. To run it again: "
                        : "To repeat it exactly: ")
                    + command)
            .prose(verdicts(trial));
    if (!run.faults().isEmpty()) {
      page.section("Faults", "Those that do not last the whole run are shaded below.")
          .prose(faults(run));
    }
    return page.section(
            "Timeline",
            "Twice a second, each live node is looked up on the member that its device talks to. It"
                + " is answered if it has a position, and shows what it sent 2 s before. The run"
                + " without faults is simulated.")
        .charts(charts(trial))
        .html();
  }

  private static String word(Finding finding) {
    String name = finding.result().name();
    return finding.isViolation() ? name : name.toLowerCase(Locale.ROOT);
  }

  private static List<List<String>> verdicts(Trial trial) {
    List<List<String>> rows = new ArrayList<>(List.of(List.of("Check", "Verdict", "Figures")));
    trial.findings().forEach(it -> rows.add(List.of(it.check(), word(it), it.detail())));
    return rows;
  }

  private static List<List<String>> faults(History run) {
    List<List<String>> rows = new ArrayList<>(List.of(List.of("Number", "When", "Fault")));
    for (Fault fault : run.faults()) {
      String end = fault.to() < run.duration() ? Figures.seconds(fault.to()) : "the end";
      rows.add(
          List.of(
              "" + rows.size(),
              Figures.seconds(fault.from()) + " to " + end,
              fault.kind().label()));
    }
    return rows;
  }

  private static List<Chart> charts(Trial trial) {
    History run = trial.history();
    ToDoubleFunction<Sample> answered = it -> it.isAnswered() ? 100 : 0;
    List<Chart> charts = new ArrayList<>();
    charts.add(compared("Mean error, m", trial, Sample::isScored, Sample::error));
    charts.add(compared("Live nodes answered, %", trial, any -> true, answered));
    charts.add(
        compared(
            "Truth inside the 95% ellipse, %",
            trial, Sample::isScored, it -> it.isInsideEllipse() ? 100 : 0));
    if (run.censuses().stream()
        .anyMatch(it -> !it.contested().isEmpty() || !it.islands().isEmpty())) {
      charts.add(
          timeline("Signs of a split cluster", run)
              .line(WITH_FAULTS, counts(run, it -> it.contested().size()))
              .line(SECOND, counts(run, it -> it.islands().size()))
              .legend(WITH_FAULTS, "nodes that run on two members")
              .legend(SECOND, "members that say they are an island"));
    }
    if (!run.weighings().isEmpty()) {
      var points = run.weighings().stream().map(it -> new Position(it.time(), it.bytes() / 1e3));
      charts.add(
          timeline("Memory for nodes and anchors, kB", run).line(WITH_FAULTS, points.toList()));
    }
    return charts;
  }

  private static Chart compared(
      String title, Trial trial, Predicate<Sample> counted, ToDoubleFunction<Sample> value) {
    Chart chart = timeline(title, trial.history());
    means(trial.calm(), counted, value).forEach(line -> chart.line(Pen.TRUTH, line));
    means(trial.history(), counted, value).forEach(line -> chart.line(WITH_FAULTS, line));
    return chart.legend(WITH_FAULTS, "with faults").legend(Pen.TRUTH, "without");
  }

  private static Chart timeline(String title, History run) {
    Chart chart =
        Chart.wide(title, TIME)
            .headroom()
            .line(Pen.GUIDE, List.of(new Position(0, 0), new Position(run.duration(), 0)));
    List<Fault> faults = run.faults();
    for (int i = 0; i < faults.size(); i++) {
      Fault fault = faults.get(i);
      if (fault.from() > 0 || fault.to() < run.duration()) {
        double next = i + 1 < faults.size() ? faults.get(i + 1).from() : run.duration();
        String label = (i + 1) + ": " + fault.kind().label();
        boolean fits = label.length() * CHARACTER * run.duration() < next - fault.from();
        chart.span(fault.from(), Math.min(fault.to(), run.duration()), fits ? label : "" + (i + 1));
      }
    }
    return chart;
  }

  /** The mean at each look, as lines that break where there is none. */
  private static List<List<Position>> means(
      History run, Predicate<Sample> counted, ToDoubleFunction<Sample> value) {
    Map<Integer, Double> byLook =
        run.samples().stream()
            .filter(counted)
            .collect(
                Collectors.groupingBy(
                    Sample::look, TreeMap::new, Collectors.averagingDouble(value)));
    List<List<Position>> lines = new ArrayList<>();
    byLook.forEach(
        (look, mean) -> {
          if (!byLook.containsKey(look - 1)) {
            lines.add(new ArrayList<>());
          }
          lines.get(lines.size() - 1).add(new Position(look * History.SAMPLE_PERIOD, mean));
        });
    return lines;
  }

  private static List<Position> counts(History run, ToDoubleFunction<ClusterSample> count) {
    return run.censuses().stream()
        .map(it -> new Position(it.time(), count.applyAsDouble(it)))
        .toList();
  }

  private static String overall(
      History run,
      Predicate<Sample> counted,
      ToDoubleFunction<Sample> value,
      DoubleFunction<String> format) {
    OptionalDouble mean = run.samples().stream().filter(counted).mapToDouble(value).average();
    return mean.isPresent() ? format.apply(mean.getAsDouble()) : "none";
  }
}
