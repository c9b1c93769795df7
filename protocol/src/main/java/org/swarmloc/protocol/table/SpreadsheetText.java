package org.swarmloc.protocol.table;

/** Keeps text from being run as a formula, by a leading apostrophe that reading takes off again. */
final class SpreadsheetText {
  private SpreadsheetText() {}

  static String guard(String text) {
    return looksLikeFormula(text) ? "'" + text : text;
  }

  static String unguard(String cell) {
    return cell.startsWith("'") && looksLikeFormula(cell) ? cell.substring(1) : cell;
  }

  /** Apostrophes are looked past, so that text which has its own gets one more and survives. */
  private static boolean looksLikeFormula(String text) {
    int i = 0;
    while (i < text.length() && text.charAt(i) == '\'') {
      i++;
    }
    return i < text.length() && "=+-@".indexOf(text.charAt(i)) >= 0;
  }
}
