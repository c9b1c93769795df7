package org.swarmloc.analysis.evaluation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.swarmloc.analysis.report.Chart;
import org.swarmloc.analysis.report.Page;
import org.swarmloc.analysis.report.Pen;
import org.swarmloc.analysis.report.PlanLayer;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.text.Times;

/** An evaluation as one self-contained page. */
public final class EvaluationReport {
  /** Points on a curve of shares: one for every half percent. */
  private static final int CURVE_STEPS = 200;

  /** A line breaks where its truth pauses for this many times its usual interval. */
  private static final double GAP_FACTOR = 10;

  /** A distribution's axis ends here, so that a few wild errors do not squeeze the rest. */
  private static final double SHOWN_SHARE = 0.99;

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

  /** The evaluation must have at least one answer. */
  public static String html(Evaluation evaluation, Site site, String subtitle) {
    return new EvaluationReport(evaluation, site).page(subtitle);
  }

  private String page(String subtitle) {
    Score overall = evaluation.overall();
    long answered = evaluation.nodes().stream().filter(node -> !node.answers().isEmpty()).count();
    String which =
        answered > drawn.size()
            ? " The plots show the " + drawn.size() + " nodes with the largest mean error."
            : "";
    return new Page("Position error", subtitle)
        .headline("Mean error", ScoreTable.metres(overall.mean()) + " m")
        .headline("Median", ScoreTable.metres(overall.median()) + " m")
        .headline("95th percentile", ScoreTable.metres(overall.p95()) + " m")
        .headline("Inside the 95% ellipse", ScoreTable.percent(overall.inside95()))
        .headline("Answered", ScoreTable.percent(overall.answered()))
        .section(
            "By node",
            "Each truth point is compared with its node's latest estimate, at most 1 s old.")
        .table(ScoreTable.rows(evaluation), true)
        .section(
            "Tracks",
            "Estimates in colour over the truth in grey, in metres east and north."
                + (site.anchors().isEmpty() ? "" : " Triangles are anchors.")
                + which)
        .charts(tracks())
        .section("Error over time", "The horizontal distance from the truth.")
        .charts(List.of(errorOverTime()))
        .section(
            "Error distribution",
            Double.isNaN(overall.inside95())
                ? "The estimates state no covariance, so their ellipses cannot be checked."
                : "An honest filter's ellipses follow the diagonal; below it, the filter is overconfident.")
        .charts(
            Double.isNaN(overall.inside95())
                ? List.of(distribution())
                : List.of(distribution(), calibration()))
        .html();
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

  private Chart errorOverTime() {
    double first = all.stream().mapToDouble(Answer::time).min().orElse(0);
    double zero = first > DATES_FROM ? first : 0;
    Chart chart =
        Chart.wide("Error, m", zero == 0 ? "time, s" : "seconds after " + Times.iso(zero));
    for (Drawn one : drawn) {
      chart.legend(one.pen(), one.node().id());
      for (List<Answer> part : stretches(one.node().answers(), answer -> true)) {
        chart.line(
            one.pen(), part.stream().map(a -> new Position(a.time() - zero, a.error())).toList());
      }
    }
    return chart;
  }

  private Chart distribution() {
    Chart chart = Chart.square("Share of points within an error, %", "error, m");
    double widest = Score.quantile(sortedErrors(all), SHOWN_SHARE);
    for (Drawn one : drawn) {
      widest = Math.max(widest, one.node().score().p95());
    }
    double limit = widest;
    return curves(
        chart,
        answers -> {
          double[] errors = sortedErrors(answers);
          return shares()
              .map(share -> new Position(Score.quantile(errors, share), 100 * share))
              .filter(point -> point.x() <= limit)
              .toList();
        });
  }

  private Chart calibration() {
    Chart chart =
        Chart.square("Share of points inside an ellipse, %", "the ellipse's stated probability, %");
    chart.line(Pen.GUIDE, List.of(new Position(0, 0), new Position(100, 100)));
    return curves(
        chart,
        answers ->
            shares()
                .filter(share -> share < 1)
                .map(share -> new Position(100 * share, 100 * Score.inside(answers, share)))
                .filter(point -> !Double.isNaN(point.y()))
                .toList());
  }

  private Chart curves(Chart chart, Function<List<Answer>, List<Position>> curve) {
    for (Drawn one : drawn) {
      chart.legend(one.pen(), one.node().id()).line(one.pen(), curve.apply(one.node().answers()));
    }
    return drawn.size() > 1
        ? chart.legend(Pen.TOTAL, "all").line(Pen.TOTAL, curve.apply(all))
        : chart;
  }

  private static Stream<Double> shares() {
    return IntStream.rangeClosed(0, CURVE_STEPS).mapToObj(step -> step / (double) CURVE_STEPS);
  }

  private static double[] sortedErrors(List<Answer> answers) {
    return answers.stream().mapToDouble(Answer::error).sorted().toArray();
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
