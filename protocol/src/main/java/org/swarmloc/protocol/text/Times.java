package org.swarmloc.protocol.text;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Times as seconds or as dates. One with no zone is UTC, whatever the machine's zone. */
public final class Times {
  private static final Pattern ISO =
      Pattern.compile(
          "(\\d{4})[-/]?(\\d\\d)[-/]?(\\d\\d)[T ](\\d\\d?):?(\\d\\d)(?::?(\\d\\d)(?:[.,](\\d{1,18}))?)?"
              + " ?(?:Z|UTC|GMT)?([+-]\\d\\d(?::?\\d\\d)?)?(?:\\[[\\w/+-]{1,40}])?",
          Pattern.CASE_INSENSITIVE);

  /** Dates that are not ISO 8601 and yet leave no doubt. Those with points have the day first. */
  private static final List<Pattern> DATES =
      Stream.of(
              "(?<day>\\d\\d?)\\. ?(?<month>\\d\\d?)\\. ?(?<year>\\d{4})",
              "(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)",
              "(?<day>\\d\\d?)[ -](?<month>[a-z]{3,9})[ -](?<year>\\d{4})",
              "(?<month>[a-z]{3,9}) (?<day>\\d\\d?),? (?<year>\\d{4})")
          .map(
              date ->
                  Pattern.compile(
                      "(?:[a-z]{3,9}, )?"
                          + date
                          + ",? (?<hour>\\d\\d?)(?<rest>:\\d\\d:\\d\\d(?:[.,]\\d+)?)"
                          + "(?:\\h?(?<half>[AP])M)?(?<zone>.*)",
                      Pattern.CASE_INSENSITIVE))
          .toList();

  private static final Pattern YEAR_LAST = Pattern.compile("\\d\\d?([/-])\\d\\d?\\1\\d{2,4}\\b");
  private static final String ADVICE = "write seconds, or ISO 8601 such as 2026-03-01T14:05:09.5Z";

  /** The years 1980 and 2100. A count from a device's start never gets so far, in any unit. */
  private static final double FIRST_NANOSECONDS = 3.15e17;

  private static final double LAST_NANOSECONDS = 4.1e18;

  /** In seconds: the 1,024 weeks after which GPS's count of weeks begins again. */
  private static final double GPS_ERA = 1024 * 7 * 86_400.0;

  /** In seconds: how nearly a step back must equal that. A receiver may be off for a weekend. */
  private static final double GPS_ERA_TOLERANCE = 3 * 86_400;

  private Times() {}

  /**
   * The seconds by which a date has fallen back, if it lies whole GPS eras of 1,024 weeks before
   * another; otherwise 0.
   */
  public static double rollover(double time, double later) {
    double lost = GPS_ERA * Math.rint((later - time) / GPS_ERA);
    boolean isDate = time >= FIRST_NANOSECONDS / 1e9;
    return isDate && lost > 0 && Math.abs(later - time - lost) <= GPS_ERA_TOLERANCE ? lost : 0;
  }

  /** Seconds, counted from 1970 for a date. Nanoseconds since 1970 are known by their size. */
  public static double parse(String cell, DecimalMark mark) {
    if (cell.indexOf(':') < 0 && cell.indexOf('T') < 0 && cell.indexOf('/') < 0) {
      double number = mark.parse("time", cell);
      boolean nanoseconds = number >= FIRST_NANOSECONDS && number <= LAST_NANOSECONDS;
      return nanoseconds ? Math.rint(number / 1e3) / 1e6 : number;
    }
    Matcher iso = ISO.matcher(cell);
    if (!iso.matches()) {
      iso = ISO.matcher(respelt(cell));
    }
    if (!iso.matches()) {
      boolean doubtful = YEAR_LAST.matcher(cell).lookingAt();
      throw bad(cell, (doubtful ? "day and month cannot be told apart, so " : "") + ADVICE);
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

  /** In ISO 8601's order; empty if it is none of the {@link #DATES}. */
  private static String respelt(String cell) {
    for (Pattern spelling : DATES) {
      Matcher date = spelling.matcher(cell);
      if (date.matches()) {
        int hour = Integer.parseInt(date.group("hour"));
        if (date.group("half") != null && hour <= 12) {
          hour = hour % 12 + (date.group("half").equalsIgnoreCase("P") ? 12 : 0);
        }
        return String.format(
            Locale.ROOT,
            "%s-%02d-%02dT%02d%s%s",
            date.group("year"),
            month(date.group("month")),
            Integer.parseInt(date.group("day")),
            hour,
            date.group("rest"),
            date.group("zone"));
      }
    }
    return "";
  }

  /** From its number, or its name in English; 0 for any other word. */
  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Integer.parseInt(text);
    }
    return Stream.of(Month.values())
        .filter(month -> month.name().startsWith(text.toUpperCase(Locale.ROOT)))
        .mapToInt(Month::getValue)
        .findFirst()
        .orElse(0);
  }

  private static int part(Matcher iso, int group) {
    return iso.group(group) == null ? 0 : Integer.parseInt(iso.group(group));
  }

  private static BadRowException bad(String cell, String advice) {
    return new BadRowException(
        BadRowException.Reason.BAD_TIME, "time is " + Ids.quote(cell) + "; " + advice);
  }
}
