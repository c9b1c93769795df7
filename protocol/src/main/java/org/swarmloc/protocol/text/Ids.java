package org.swarmloc.protocol.text;

import java.util.Optional;

/** The rules for the id of a node, anchor, tag, room or zone, and for showing users' text. */
public final class Ids {
  /** Room for a UUID with a beacon's numbers, while an id still fits in a file name. */
  public static final int MAX_LENGTH = 128;

  /** Stands where the bytes of a file made no character. */
  public static final char UNDECODED = '\uFFFD';

  /** What is wrong with text that holds {@link #UNDECODED}. */
  public static final String UNKNOWN_ENCODING = "is in an unknown encoding; save the file as UTF-8";

  private static final int MAX_SHOWN = 60;

  private Ids() {}

  /** What is wrong with an id, as the end of a sentence that begins with its name. */
  public static Optional<String> fault(String id) {
    if (id.isEmpty()) {
      return Optional.of("is empty");
    }
    if (id.length() > MAX_LENGTH) {
      return Optional.of("is longer than " + MAX_LENGTH + " characters");
    }
    if (id.indexOf(UNDECODED) >= 0) {
      return Optional.of(UNKNOWN_ENCODING);
    }
    for (int i = 0; i < id.length(); ) {
      int c = id.codePointAt(i);
      if (isUnprintable(c)) {
        return Optional.of("holds a control character");
      }
      i += Character.charCount(c);
    }
    return trim(id).length() == id.length()
        ? Optional.empty()
        : Optional.of("begins or ends with a space");
  }

  /** Without spaces at its ends, including those that one cannot see or break at. */
  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (end > start && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  /** A user's text in quotes, short and safe to print on a terminal. */
  public static String quote(String text) {
    String shown = text.length() > MAX_SHOWN ? text.substring(0, MAX_SHOWN) + "..." : text;
    return '"' + printable(shown) + '"';
  }

  /** The text with a question mark for each control character. */
  public static String printable(String text) {
    var shown = new StringBuilder();
    text.codePoints().forEach(c -> shown.appendCodePoint(isUnprintable(c) ? '?' : c));
    return shown.toString();
  }

  private static boolean isSpace(char c) {
    return c <= ' '
        ? Character.isWhitespace(c) || c == 0x1A // DOS's end-of-file mark
        : c >= 0xA0 && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B);
  }

  private static boolean isUnprintable(int c) {
    return Character.isISOControl(c)
        || (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE)
        || c == 0x2028
        || c == 0x2029
        || c == 0xFFFE
        || c == 0xFFFF;
  }
}
