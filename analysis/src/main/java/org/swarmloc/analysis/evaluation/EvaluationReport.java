package org.swarmloc.analysis.evaluation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.swarmloc.analysis.evaluation.ErrorCurves.Curve;
import org.swarmloc.analysis.report.Chart;
import org.swarmloc.analysis.report.Page;
import org.swarmloc.analysis.report.Pen;
import org.swarmloc.analysis.report.PlanLayer;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.text.Times;

/** An evaluation as one self-contained page. */
public final class EvaluationReport {
  /** A line breaks where its truth pauses for this many times its usual interval. */
  private static final double GAP_FACTOR = 10;

  /** Times above this are taken for dates (it is 2001), and drawn from the start of the run. */
  private static final double DATES_FROM = 1e9;

  private record Drawn(Evaluation.Node node, Pen pen) {}

  private final Evaluation evaluation;
  private final Site site;
  private final List<Answer> all;
  private final List<Drawn> drawn = new ArrayList<>();

  private EvaluationReport(Evaluation evaluation, Site site) {
    this.evaluation = evaluation;
    this.site = site;
    this.all = evaluation.answers();
    evaluation.nodes().stream()
        .filter(node -> !node.answers().isEmpty())
        .sorted(Comparator.comparingDouble(node -> -node.score().mean()))
        .limit(Pen.COLOURS)
        .sorted(Comparator.comparing(Evaluation.Node::id))
        .forEachOrdered(node -> drawn.add(new Drawn(node, Pen.series(drawn.size()))));
  }

  /**
   * The first file in full, and the others beside it.
   *
   * @param files by name, each with at least one answer
   */
  public static String html(Map<String, Evaluation> files, Site site, String subtitle) {
    var report = new EvaluationReport(files.values().iterator().next(), site);
    Page page = report.headlines(subtitle);
    if (files.size() > 1) {
      compare(files, page);
    }
    return report.details(page).html();
  }

  private Page headlines(String subtitle) {
    Score overall = evaluation.overall();
    Page page =
        new Page("Position error", subtitle)
            .headline("Mean error", ScoreTable.metres(overall.mean()) + " m")
            .headline("Median", ScoreTable.metres(overall.median()) + " m")
            .headline("95th percentile", ScoreTable.metres(overall.p95()) + " m")
            .headline("In the 95% ellipse", ScoreTable.percent(overall.inside95()))
            .headline("Answered", ScoreTable.percent(overall.answered()));
    return Double.isNaN(overall.rightFloor())
        ? page
        : page.headline("On the right floor", ScoreTable.percent(overall.rightFloor()));
  }

  private static void compare(Map<String, Evaluation> files, Page page) {
    List<Curve> curves = new ArrayList<>();
    files.forEach(
        (name, file) -> curves.add(new Curve(name, Pen.series(curves.size()), file.answers())));
    page.section(
            "Side by side",
            "Each file's figures cover the points that it answers, so read them with that share.")
        .table(ScoreTable.byFile(files), false)
        .charts(ErrorCurves.charts(curves))
        .section(
            "Side by side, by node",
            "The sections after this one are of " + curves.get(0).name() + " alone.")
        .table(ScoreTable.rmseByNodeAndFile(files), false);
  }

  private Page details(Page page) {
    long answered = evaluation.nodes().stream().filter(node -> !node.answers().isEmpty()).count();
    String which =
        answered > drawn.size()
            ? " The plots show the " + drawn.size() + " nodes with the largest mean error."
            : "";
    page.section(
            "By node",
            "Each truth point is compared with its node's latest estimate, at most 1 s old.")
        .table(ScoreTable.byNode(evaluation), true)
        .section(
            "Tracks",
            "Estimates in colour over the truth in grey, in metres east and north."
                + (site.anchors().isEmpty() ? "" : " Triangles are anchors.")
                + which)
        .charts(tracks())
        .section("Error over time", "The horizontal distance from the truth.")
        .charts(List.of(overTime("Error, m", Answer::error)));
    if (!Double.isNaN(evaluation.overall().verticalMedian())) {
      page.section("Vertical error over time", "The estimated height less the true one.")
          .charts(List.of(overTime("Vertical error, m", Answer::rise)));
    }
    return page.section(
            "Error distribution",
            Double.isNaN(evaluation.overall().inside95())
                ? "The estimates state no covariance, so their ellipses cannot be checked."
                : "An honest filter's ellipses follow the diagonal; below it, the filter is overconfident.")
        .charts(ErrorCurves.charts(curves()));
  }

  private List<Chart> tracks() {
    boolean oneFloor = all.stream().mapToInt(Answer::floor).distinct().count() == 1;
    var charts = new ArrayList<Chart>();
    for (Drawn one : drawn) {
      List<Answer> answers = one.node().answers();
      for (int floor : answers.stream().mapToInt(Answer::floor).distinct().sorted().toArray()) {
        List<List<Answer>> stretches = stretches(answers, answer -> answer.floor() == floor);
        Chart chart = Chart.map(one.node().id() + (oneFloor ? "" : ", floor " + floor));
        PlanLayer.draw(site, floor, chart);
        stretches.forEach(part -> chart.line(Pen.TRUTH, part.stream().map(Answer::truth).toList()));
        stretches.forEach(
            part -> chart.line(one.pen(), part.stream().map(Answer::estimate).toList()));
        charts.add(chart);
      }
    }
    return charts;
  }

  private Chart overTime(String title, ToDoubleFunction<Answer> figure) {
    double first = all.stream().mapToDouble(Answer::time).min().orElse(0);
    double zero = first > DATES_FROM ? first : 0;
    Chart chart = Chart.wide(title, zero == 0 ? "time, s" : "seconds after " + Times.iso(zero));
    for (Drawn one : drawn) {
      chart.legend(one.pen(), one.node().id());
      for (List<Answer> part :
          stretches(one.node().answers(), answer -> !Double.isNaN(figure.applyAsDouble(answer)))) {
        chart.line(
            one.pen(),
            part.stream()
                .map(a -> new Position(a.time() - zero, figure.applyAsDouble(a)))
                .toList());
      }
    }
    return chart;
  }

  private List<Curve> curves() {
    List<Curve> curves = new ArrayList<>();
    drawn.forEach(one -> curves.add(new Curve(one.node().id(), one.pen(), one.node().answers())));
    if (drawn.size() > 1) {
      curves.add(new Curve("all", Pen.TOTAL, all));
    }
    return curves;
  }

  /** The wanted answers, cut wherever joining two of them would draw what was never seen. */
  private static List<List<Answer>> stretches(List<Answer> answers, Predicate<Answer> wanted) {
    double[] intervals =
        IntStream.range(1, answers.size())
            .mapToDouble(i -> answers.get(i).time() - answers.get(i - 1).time())
            .sorted()
            .toArray();
    double gap = Math.max(TruthMatcher.MAX_AGE, GAP_FACTOR * Score.quantile(intervals, 0.5));
    var stretches = new ArrayList<List<Answer>>();
    Answer previous = null;
    for (Answer answer : answers) {
      if (wanted.test(answer)) {
        if (previous == null || !wanted.test(previous) || answer.time() - previous.time() > gap) {
          stretches.add(new ArrayList<>());
        }
        stretches.get(stretches.size() - 1).add(answer);
      }
      previous = answer;
    }
    return stretches;
  }
}
