package org.swarmloc.analysis.evaluation;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.swarmloc.analysis.report.Chart;
import org.swarmloc.analysis.report.Pen;
import org.swarmloc.estimators.site.Position;

/** Charts of how errors are distributed, with a curve for each node or each file. */
final class ErrorCurves {
  /** The answers that one curve shows. */
  record Curve(String name, Pen pen, List<Answer> answers) {}

  /** Points on a curve of shares: one for every half percent. */
  private static final int CURVE_STEPS = 200;

  /** A distribution's axis ends here, so that a few wild errors do not squeeze the rest. */
  private static final double SHOWN_SHARE = 0.99;

  private ErrorCurves() {}

  /** The distribution, and the honesty of the ellipses if any estimate has one. */
  static List<Chart> charts(List<Curve> curves) {
    return curves.stream().allMatch(curve -> Double.isNaN(Score.inside(curve.answers(), 0.5)))
        ? List.of(distribution(curves))
        : List.of(distribution(curves), calibration(curves));
  }

  private static Chart distribution(List<Curve> curves) {
    List<Answer> all = curves.stream().flatMap(curve -> curve.answers().stream()).toList();
    double widest = Score.quantile(Score.sorted(all, Answer::error), SHOWN_SHARE);
    for (Curve curve : curves) {
      widest = Math.max(widest, Score.quantile(Score.sorted(curve.answers(), Answer::error), 0.95));
    }
    double limit = widest;
    return draw(
        Chart.square("Share of points within an error, %", "error, m"),
        curves,
        answers -> {
          double[] errors = Score.sorted(answers, Answer::error);
          return shares()
              .map(share -> new Position(Score.quantile(errors, share), 100 * share))
              .filter(point -> point.x() <= limit)
              .toList();
        });
  }

  private static Chart calibration(List<Curve> curves) {
    return draw(
        Chart.square("Share of points inside an ellipse, %", "the ellipse's stated probability, %")
            .line(Pen.GUIDE, List.of(new Position(0, 0), new Position(100, 100))),
        curves,
        answers ->
            shares()
                .filter(share -> share < 1)
                .map(share -> new Position(100 * share, 100 * Score.inside(answers, share)))
                .filter(point -> !Double.isNaN(point.y()))
                .toList());
  }

  private static Chart draw(
      Chart chart, List<Curve> curves, Function<List<Answer>, List<Position>> points) {
    for (Curve curve : curves) {
      chart.legend(curve.pen(), curve.name()).line(curve.pen(), points.apply(curve.answers()));
    }
    return chart;
  }

  private static Stream<Double> shares() {
    return IntStream.rangeClosed(0, CURVE_STEPS).mapToObj(step -> step / (double) CURVE_STEPS);
  }
}
