package org.swarmloc.devices.formats;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swarmloc.devices.BadFrameException;
import org.swarmloc.devices.Frame;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.Ids;

/** A sentence of NMEA 0183 whose checksum is right. Its fields count from 1, after the type. */
record NmeaSentence(List<String> fields) {
  private static final Pattern SHAPE = Pattern.compile("\\$([^*]{3,})\\*(\\p{XDigit}{2})");
  private static final Pattern TIME =
      Pattern.compile("([01]\\d|2[0-3])([0-5]\\d)([0-6]\\d(\\.\\d+)?)");
  private static final Pattern ANGLE = Pattern.compile("(\\d{1,3})([0-5]\\d(\\.\\d+)?)");

  /** Two digits of a year count from the start of GPS. */
  private static final int FIRST_YEAR = 1980;

  static NmeaSentence of(Frame frame) {
    Matcher shape = SHAPE.matcher(frame.text());
    if (!shape.matches()) {
      throw frame.text().startsWith("$")
          ? Faults.cut("a sentence ends before its checksum")
          : Faults.unknown(frame);
    }
    int sum = shape.group(1).chars().reduce(0, (a, b) -> a ^ b);
    if (sum != HexFormat.fromHexDigits(shape.group(2))) {
      throw new BadFrameException(
          Faults.BAD_CHECKSUM, Ids.quote(frame.text()) + " does not match its checksum");
    }
    return new NmeaSentence(List.of(shape.group(1).split(",", -1)));
  }

  /** Whoever the talker is. A {@code P} begins a maker's own sentence, such as PGRMC. */
  boolean is(String type) {
    return text(0).matches("[^P]." + type);
  }

  String text(int field) {
    return field < fields.size() ? fields.get(field) : "";
  }

  OptionalDouble number(int field, String name) {
    return text(field).isEmpty()
        ? OptionalDouble.empty()
        : OptionalDouble.of(Values.number(name, text(field)));
  }

  double secondOfDay() {
    Matcher time = match(TIME, 1, "time");
    return 3600.0 * Integer.parseInt(time.group(1))
        + 60 * Integer.parseInt(time.group(2))
        + Double.parseDouble(time.group(3));
  }

  /** From degrees and minutes, and the hemisphere in the next field. */
  double degrees(int field, String name) {
    Matcher angle = match(ANGLE, field, name);
    double degrees = Integer.parseInt(angle.group(1)) + Double.parseDouble(angle.group(2)) / 60;
    return switch (text(field + 1)) {
      case "N", "E" -> degrees;
      case "S", "W" -> -degrees;
      default -> throw BadRowException.missing("the hemisphere of " + name);
    };
  }

  /** Days since 1970, from {@code ddmmyy}. */
  long day(int field) {
    int date = Integer.parseInt(match(Pattern.compile("\\d{6}"), field, "date").group());
    try {
      int year = FIRST_YEAR + Math.floorMod(date - FIRST_YEAR, 100);
      return LocalDate.of(year, date / 100 % 100, date / 10_000).toEpochDay();
    } catch (DateTimeException e) {
      throw bad(field, "date");
    }
  }

  private Matcher match(Pattern pattern, int field, String name) {
    Matcher matcher = pattern.matcher(text(field));
    if (!matcher.matches()) {
      throw bad(field, name);
    }
    return matcher;
  }

  private BadFrameException bad(int field, String name) {
    return new BadFrameException("malformed frame", name + " is " + Ids.quote(text(field)));
  }
}
