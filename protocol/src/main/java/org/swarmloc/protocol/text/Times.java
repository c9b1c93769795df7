package org.swarmloc.protocol.text;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as seconds or as ISO 8601. One with no zone is UTC, whatever the machine's zone. */
public final class Times {
  private static final Pattern ISO =
      Pattern.compile(
          "(\\d{4})[-/]?(\\d\\d)[-/]?(\\d\\d)[T ](\\d\\d?):?(\\d\\d)(?::?(\\d\\d)(?:[.,](\\d{1,18}))?)?"
              + " ?(?:Z|UTC|GMT)?([+-]\\d\\d(?::?\\d\\d)?)?(?:\\[[\\w/+-]{1,40}])?",
          Pattern.CASE_INSENSITIVE);

  private Times() {}

  /** Seconds, counted from 1970 for a date. */
  public static double parse(String cell, DecimalMark mark) {
    if (cell.indexOf(':') < 0 && cell.indexOf('T') < 0 && cell.indexOf('/') < 0) {
      return mark.parse("time", cell);
    }
    Matcher iso = ISO.matcher(cell);
    if (!iso.matches()) {
      throw bad(cell, "write seconds, or ISO 8601 such as 2026-03-01T14:05:09.5Z");
    }
    try {
      var local =
          LocalDateTime.of(
              part(iso, 1), part(iso, 2), part(iso, 3), part(iso, 4), part(iso, 5), part(iso, 6));
      long seconds =
          local.toEpochSecond(iso.group(8) == null ? ZoneOffset.UTC : ZoneOffset.of(iso.group(8)));
      // Added in decimal, so that both spellings of an instant give the very same double.
      return iso.group(7) == null
          ? (double) seconds
          : new BigDecimal("0." + iso.group(7)).add(BigDecimal.valueOf(seconds)).doubleValue();
    } catch (DateTimeException e) {
      throw bad(cell, "there is no such date or time");
    }
  }

  /** ISO 8601 in UTC, to the microsecond. */
  public static String iso(double seconds) {
    double whole = Math.floor(seconds);
    return Instant.ofEpochSecond((long) whole, 1000 * Math.round((seconds - whole) * 1e6))
        .toString();
  }

  private static int part(Matcher iso, int group) {
    return iso.group(group) == null ? 0 : Integer.parseInt(iso.group(group));
  }

  private static BadRowException bad(String cell, String advice) {
    return new BadRowException(
        BadRowException.Reason.BAD_TIME, "time is " + Ids.quote(cell) + "; " + advice);
  }
}
