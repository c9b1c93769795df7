package org.swarmloc.protocol.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.util.stream.Stream;

/** Writes numbers quickly, and alike in every locale and on every version of Java. */
public final class Decimals {
  private static final long[] POWERS =
      Stream.iterate(1L, p -> 10 * p).limit(19).mapToLong(p -> p).toArray();

  /** Below this, a double holds every whole number. */
  private static final double WHOLE_LIMIT = 0x1p53;

  /** Microseconds: as fine as a double resolves the seconds since 1970. */
  private static final int TIME_PLACES = 6;

  private Decimals() {}

  public static String time(double seconds) {
    return fixed(seconds, TIME_PLACES);
  }

  /** Rounded to at most 18 decimal places, with no trailing zeros. */
  public static String fixed(double value, int places) {
    double scaled = Math.abs(value) * POWERS[places];
    if (!(scaled < WHOLE_LIMIT)) {
      return exact(value);
    }
    long digits = Math.round(scaled);
    int kept = places;
    while (kept > 0 && digits % 10 == 0) {
      digits /= 10;
      kept--;
    }
    var text =
        new StringBuilder(24)
            .append(value < 0 && digits != 0 ? "-" : "")
            .append(digits / POWERS[kept]);
    if (kept > 0) {
      // Adding a power of ten supplies the leading zeros; its 1 becomes the point.
      int point = text.length();
      text.append(POWERS[kept] + digits % POWERS[kept]).setCharAt(point, '.');
    }
    return text.toString();
  }

  /** Rounded to no fewer than the given number of significant digits. */
  public static String significant(double value, int digits) {
    double places = digits - 1 - Math.floor(StrictMath.log10(Math.abs(value)));
    return places < POWERS.length ? fixed(value, (int) Math.max(places, 0)) : exact(value);
  }

  /** The shortest text that reads back as the same double. */
  public static String exact(double value) {
    String text = NumberOutput.toString(value + 0.0, true);
    if (text.indexOf('E') >= 0 && Math.abs(value) > 1e-7 && Math.abs(value) < WHOLE_LIMIT) {
      return new BigDecimal(text).stripTrailingZeros().toPlainString();
    }
    return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
  }
}
