package org.swarmloc.protocol.table;

import java.util.Collections;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.DecimalMark;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.Times;

/** The cells of one row, by column. Whatever reads a cell may throw {@link BadRowException}. */
public final class Row {
  /** What databases and statistics packages write in a numeric cell that has no value. */
  private static final Set<String> NO_VALUE =
      Set.of("NA", "NaN", "nan", "N/A", "n/a", "#N/A", "null", "NULL", "None", "\\N");

  private static final Pattern HEXADECIMAL = Pattern.compile("0[xX]\\p{XDigit}{1,15}");

  /** How a spreadsheet shortens a long number: the digits after the point, and the exponent. */
  private static final Pattern SCIENTIFIC = Pattern.compile("\\d[.,]?(\\d*)[eE]\\+(\\d{1,3})");

  /** Where the cells come from. */
  interface Cells {
    /** Trimmed; null or empty if absent. */
    @Nullable String get(String column);
  }

  private final long line;
  private final Set<String> columns;
  private final Cells cells;
  private final DecimalMark mark;
  private UnaryOperator<String> headings = UnaryOperator.identity();

  Row(long line, Set<String> columns, Cells cells, DecimalMark mark) {
    this.columns = columns;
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
    return new Row(line, Set.of(), none, DecimalMark.UNKNOWN);
  }

  Row withHeadings(UnaryOperator<String> ofColumns) {
    headings = ofColumns;
    return this;
  }

  /** A column's name as the file spells it. */
  public String heading(String column) {
    return headings.apply(column);
  }

  public long line() {
    return line;
  }

  /** Every column that the row may have a cell in, known to its layout or not. */
  public Set<String> columns() {
    return Collections.unmodifiableSet(columns);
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
    return (int) whole(column, Integer.MAX_VALUE);
  }

  /** A whole number of which every digit matters, in decimal or as 0x and hexadecimal digits. */
  public long counter(String column) {
    String cell = text(column);
    if (HEXADECIMAL.matcher(cell).matches()) {
      return Long.decode(cell);
    }
    Matcher scientific = SCIENTIFIC.matcher(cell);
    if (scientific.matches()
        && scientific.group(1).length() < Integer.parseInt(scientific.group(2))) {
      throw new BadRowException(
          BadRowException.Reason.NOT_A_NUMBER,
          column + " has been rounded to " + Ids.quote(cell) + "; save it with all its digits");
    }
    return whole(column, Long.MAX_VALUE);
  }

  private long whole(String column, double largest) {
    double value = number(column);
    if (value != Math.rint(value) || Math.abs(value) > largest) {
      throw new BadRowException(
          BadRowException.Reason.NOT_A_NUMBER,
          column + " is not a whole number: " + Ids.quote(text(column)));
    }
    return (long) value;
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
    return time("time");
  }

  public double time(String column) {
    return Times.parse(text(column), mark);
  }
}
