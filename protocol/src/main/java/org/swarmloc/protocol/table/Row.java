package org.swarmloc.protocol.table;

import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.DecimalMark;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.Times;

/** The cells of one row, by column. Whatever reads a cell may throw {@link BadRowException}. */
public final class Row {
  /** What databases and statistics packages write in a numeric cell that has no value. */
  private static final Set<String> NO_VALUE =
      Set.of("NA", "N/A", "n/a", "#N/A", "null", "NULL", "None", "\\N");

  /** Where the cells come from. */
  interface Cells {
    /** Trimmed; null or empty if absent. */
    @Nullable String get(String column);
  }

  private final long line;
  private final Cells cells;
  private final DecimalMark mark;

  Row(long line, Cells cells, DecimalMark mark) {
    this.line = line;
    this.cells = cells;
    this.mark = mark;
  }

  /** A row that fails as soon as it is read. */
  static Row malformed(long line, String detail) {
    Cells none =
        column -> {
          throw new BadRowException(BadRowException.Reason.MALFORMED, detail);
        };
    return new Row(line, none, DecimalMark.UNKNOWN);
  }

  public long line() {
    return line;
  }

  public boolean has(String column) {
    String cell = cells.get(column);
    return cell != null && !cell.isEmpty();
  }

  /** Whether the cell holds something other than a word for "no value". */
  public boolean hasValue(String column) {
    String cell = cells.get(column);
    return cell != null && !cell.isEmpty() && !NO_VALUE.contains(cell);
  }

  public String text(String column) {
    String cell = cells.get(column);
    if (cell == null || cell.isEmpty()) {
      throw BadRowException.missing(column);
    }
    return cell;
  }

  public double number(String column) {
    return mark.parse(column, text(column));
  }

  public int whole(String column) {
    double value = number(column);
    if (value != (int) value) {
      throw new BadRowException(
          BadRowException.Reason.NOT_A_NUMBER,
          column + " is not a whole number: " + Ids.quote(text(column)));
    }
    return (int) value;
  }

  public boolean flag(String column) {
    return switch (text(column).toLowerCase(Locale.ROOT)) {
      case "true", "t", "yes", "y", "1", "1.0" -> true;
      case "false", "f", "no", "n", "0", "0.0" -> false;
      default ->
          throw new BadRowException(
              BadRowException.Reason.MALFORMED,
              column + " must be true or false, not " + Ids.quote(text(column)));
    };
  }

  public double time() {
    return Times.parse(text("time"), mark);
  }
}
