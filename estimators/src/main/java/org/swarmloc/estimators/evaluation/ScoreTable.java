package org.swarmloc.estimators.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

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
    List<List<String>> rows = rows(evaluation);
    int[] widths =
        IntStream.range(0, HEADER.size())
            .map(column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0))
            .toArray();
    var text = new StringBuilder();
    for (List<String> row : rows) {
      text.append(row.get(0)).append(" ".repeat(widths[0] - row.get(0).length()));
      for (int column = 1; column < widths.length; column++) {
        text.append(" ".repeat(2 + widths[column] - row.get(column).length()))
            .append(row.get(column));
      }
      text.append('\n');
    }
    return text.toString();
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
