package org.swarmloc.analysis.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.swarmloc.analysis.report.Columns;

/** The figures of an evaluation as a table: a header, a row for each node, and a row for all. */
public final class ScoreTable {
  private static final List<String> HEADER =
      List.of(
          "node",
          "points",
          "answered",
          "mean m",
          "median m",
          "p95 m",
          "RMSE m",
          "in 50%",
          "in 95%");

  private ScoreTable() {}

  /** In aligned columns, for a terminal. */
  public static String text(Evaluation evaluation) {
    return Columns.text(rows(evaluation));
  }

  static List<List<String>> rows(Evaluation evaluation) {
    var rows = new ArrayList<List<String>>();
    rows.add(HEADER);
    evaluation.nodes().forEach(node -> rows.add(row(node.id(), node.score())));
    rows.add(row("all", evaluation.overall()));
    return rows;
  }

  static String metres(double value) {
    return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, "%.3f", value);
  }

  static String percent(double share) {
    return Double.isNaN(share) ? "-" : String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  private static List<String> row(String name, Score score) {
    return List.of(
        name,
        Integer.toString(score.points()),
        percent(score.answered()),
        metres(score.mean()),
        metres(score.median()),
        metres(score.p95()),
        metres(score.rmse()),
        percent(score.inside50()),
        percent(score.inside95()));
  }
}
