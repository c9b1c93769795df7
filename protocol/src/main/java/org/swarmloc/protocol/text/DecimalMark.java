package org.swarmloc.protocol.text;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a file puts before the decimals. It settles what "1,234" and "1.234" mean. */
public enum DecimalMark {
  POINT,
  COMMA,
  /**
   * Decimal commas are taken to be meant, but the file has shown none: "1.234" is a fraction too.
   */
  EITHER,
  /** Nothing tells: "1,234" is refused. */
  UNKNOWN;

  private static final Pattern PLAIN =
      Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d+)?");
  private static final Pattern AMBIGUOUS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[+-]?[1-9]\\d{0,2}([.,' \u00A0\u202F\u2019])\\d{3}(?:\\1\\d{3})*(?:(?!\\1)[.,]\\d+)?");

  /** Far more digits than a double holds; keeps the patterns' work small. */
  private static final int MAX_CHARS = 100;

  /** The mark that a sample of a file's cells shows beyond doubt, else the fallback. */
  public static DecimalMark shownBy(Stream<String> cells, DecimalMark fallback) {
    List<String> telling =
        cells
            .map(Ids::trim)
            .filter(cell -> cell.length() <= MAX_CHARS && PLAIN.matcher(cell).matches())
            .filter(cell -> !AMBIGUOUS.matcher(cell).matches())
            .toList();
    long points = telling.stream().filter(cell -> cell.contains(".")).count();
    long commas = telling.stream().filter(cell -> cell.contains(",")).count();
    if (points == commas) {
      return fallback;
    }
    return points > commas ? POINT : COMMA;
  }

  /** The finite number that a trimmed cell spells. */
  public double parse(String field, String cell) {
    try {
      boolean simple = this != COMMA && isDigitsAndPoint(cell);
      double value = Double.parseDouble(simple ? cell : normalise(field, cell));
      if (Double.isFinite(value)) {
        return value;
      }
    } catch (NumberFormatException e) {
      throw notANumber(field, cell);
    }
    throw notANumber(field, cell);
  }

  private String normalise(String field, String cell) {
    if (cell.length() > MAX_CHARS) {
      throw notANumber(field, cell);
    }
    String text = cell.replace('\u2212', '-');
    if (AMBIGUOUS.matcher(text).matches()
        && (text.contains(",") ? this == POINT || this == UNKNOWN : this == COMMA)) {
      throw new BadRowException(
          BadRowException.Reason.NOT_A_NUMBER,
          field
              + " is "
              + Ids.quote(cell)
              + ", which may mean thousands or a fraction;"
              + " use one decimal mark throughout, and no thousands separator");
    }
    if (PLAIN.matcher(text).matches()) {
      return text.replace(',', '.');
    }
    Matcher grouped = GROUPED.matcher(text);
    if (grouped.matches()) {
      return text.replace(grouped.group(1), "").replace(',', '.');
    }
    throw notANumber(field, cell);
  }

  private static boolean isDigitsAndPoint(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if ((c < '0' || c > '9') && c != '.' && c != '-') {
        return false;
      }
    }
    return true;
  }

  private static BadRowException notANumber(String field, String cell) {
    return new BadRowException(
        BadRowException.Reason.NOT_A_NUMBER, field + " is not a number: " + Ids.quote(cell));
  }
}
