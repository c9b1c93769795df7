package org.swarmloc.protocol.table;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.swarmloc.protocol.text.Json;

/** One row on its way out, as CSV or as a JSON object, without the line's end. */
public final class Line {
  private record Cell(String value, boolean isText) {}

  private final Map<String, Cell> cells = new LinkedHashMap<>();

  public Line text(String column, String text) {
    cells.put(column, new Cell(text, true));
    return this;
  }

  /** A number or a truth value, already spelt. */
  public Line literal(String column, String literal) {
    cells.put(column, new Cell(literal, false));
    return this;
  }

  /**
   * The cells in the order of a header.
   *
   * @throws IllegalArgumentException if the header has no place for one of them
   */
  public String csv(List<String> columns) {
    var line = new StringJoiner(",");
    int placed = 0;
    for (String column : columns) {
      Cell cell = cells.get(column);
      if (cell == null) {
        line.add("");
      } else {
        line.add(cell.isText() ? quoted(SpreadsheetText.guard(cell.value())) : cell.value());
        placed++;
      }
    }
    if (placed < cells.size()) {
      throw new IllegalArgumentException(
          "the columns " + columns + " cannot hold " + cells.keySet());
    }
    return line.toString();
  }

  public String json() {
    var line = new StringBuilder(160).append('{');
    cells.forEach(
        (column, cell) -> {
          line.append(line.length() > 1 ? ",\"" : "\"").append(column).append("\":");
          if (cell.isText()) {
            Json.quote(line, cell.value());
          } else {
            line.append(cell.value());
          }
        });
    return line.append('}').toString();
  }

  /** Semicolons too, since a spreadsheet in many countries splits at them. */
  private static String quoted(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (",;\"\t\r\n".indexOf(text.charAt(i)) >= 0) {
        return '"' + text.replace("\"", "\"\"") + '"';
      }
    }
    return text;
  }
}
