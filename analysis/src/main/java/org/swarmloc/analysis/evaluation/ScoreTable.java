package org.swarmloc.analysis.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.swarmloc.analysis.report.Columns;

/** Figures as tables whose first row is the header. */
public final class ScoreTable {
  private record Figure(
      String heading, ToDoubleFunction<Score> value, DoubleFunction<String> format) {
    String of(Score score) {
      return format.apply(value.applyAsDouble(score));
    }
  }

  private static final List<Figure> ALWAYS =
      List.of(
          new Figure("points", Score::points, count -> Integer.toString((int) count)),
          new Figure("answered", Score::answered, ScoreTable::percent),
          new Figure("mean m", Score::mean, ScoreTable::metres),
          new Figure("median m", Score::median, ScoreTable::metres),
          new Figure("p95 m", Score::p95, ScoreTable::metres),
          new Figure("RMSE m", Score::rmse, ScoreTable::metres),
          new Figure("in 50%", Score::inside50, ScoreTable::percent),
          new Figure("in 95%", Score::inside95, ScoreTable::percent));

  /** Shown only if some row has a value. */
  private static final List<Figure> VERTICAL =
      List.of(
          new Figure("z median m", Score::verticalMedian, ScoreTable::metres),
          new Figure("z p95 m", Score::verticalP95, ScoreTable::metres),
          new Figure("right floor", Score::rightFloor, ScoreTable::percent));

  private ScoreTable() {}

  /** For a terminal: the first file node by node, and if there are more, a row for each file. */
  public static String text(Map<String, Evaluation> files) {
    String first = Columns.text(byNode(files.values().iterator().next()));
    return files.size() == 1 ? first : first + "\n" + Columns.text(byFile(files));
  }

  /** A row for each node, and one for all. */
  static List<List<String>> byNode(Evaluation evaluation) {
    List<Map.Entry<String, Score>> scores = new ArrayList<>();
    evaluation.nodes().forEach(node -> scores.add(Map.entry(node.id(), node.score())));
    scores.add(Map.entry("all", evaluation.overall()));
    return rows("node", scores);
  }

  static List<List<String>> byFile(Map<String, Evaluation> files) {
    return rows(
        "estimates",
        files.entrySet().stream()
            .map(file -> Map.entry(file.getKey(), file.getValue().overall()))
            .toList());
  }

  /** A column for each file. They were scored against one truth, so they have the same nodes. */
  static List<List<String>> rmseByNodeAndFile(Map<String, Evaluation> files) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("RMSE m", files.keySet().stream()));
    List<Evaluation.Node> nodes = files.values().iterator().next().nodes();
    for (int i = 0; i < nodes.size(); i++) {
      int node = i;
      rows.add(
          row(
              nodes.get(node).id(),
              files.values().stream().map(file -> metres(file.nodes().get(node).score().rmse()))));
    }
    return rows;
  }

  static String metres(double value) {
    return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, "%.3f", value);
  }

  static String percent(double share) {
    return Double.isNaN(share) ? "-" : String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  private static List<List<String>> rows(String heading, List<Map.Entry<String, Score>> scores) {
    List<Figure> figures = new ArrayList<>(ALWAYS);
    for (Figure figure : VERTICAL) {
      if (scores.stream()
          .anyMatch(it -> !Double.isNaN(figure.value().applyAsDouble(it.getValue())))) {
        figures.add(figure);
      }
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(row(heading, figures.stream().map(Figure::heading)));
    for (var score : scores) {
      rows.add(row(score.getKey(), figures.stream().map(figure -> figure.of(score.getValue()))));
    }
    return rows;
  }

  private static List<String> row(String name, Stream<String> cells) {
    return Stream.concat(Stream.of(name), cells).toList();
  }
}
