package org.swarmloc.analysis.report;

import java.util.List;
import java.util.stream.IntStream;

/** A table for a terminal. */
public final class Columns {
  private Columns() {}

  /** The first column is set to the left, and the others to the right. */
  public static String text(List<List<String>> rows) {
    int[] widths =
        IntStream.range(0, rows.get(0).size())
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
}
