package org.swarmloc.devices.formats;

import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Framer;
import org.swarmloc.devices.Readings;

/** GGA and RMC sentences from a satellite receiver. The two of one instant make one fix. */
public final class Nmea implements Decoder {
  private static final double DAY = 86_400;

  /** The week number of GPS wraps after this many seconds, and old receivers fall back with it. */
  private static final double ROLLOVER = 1024 * 7 * DAY;

  /** Nominal metres of error at an HDOP of 1, by quality: plain, differential, PPS, RTK, float. */
  private static final Map<String, Double> ERROR_BY_QUALITY =
      Map.of("1", 3.0, "2", 1.5, "3", 3.0, "4", 0.05, "5", 0.5);

  private String node = "";
  private double secondOfDay = -1;

  /** A Unix time near the present, from which a time of day gets its date. */
  private OptionalDouble near = OptionalDouble.empty();

  private @Nullable GlobeFix fix;
  private boolean given;
  private Set<String> seen = new HashSet<>();

  /** What the receiver sent for the instant before, and so what is worth waiting for. */
  private Set<String> expected = Set.of("GGA", "RMC");

  @Override
  public String format() {
    return "nmea";
  }

  @Override
  public Framer framer() {
    return Framer.lines("$");
  }

  @Override
  public boolean needsNode() {
    return true;
  }

  @Override
  public int baud() {
    return 9600;
  }

  @Override
  public void decode(Frame frame, Readings out) {
    NmeaSentence sentence = NmeaSentence.of(frame);
    if (sentence.is("GGA") || sentence.is("RMC")) {
      node = frame.node();
      // As a part, so that a fault in it does not cost the fix that was being held back.
      Values.part(out, () -> read(sentence, frame.received(), out));
    }
  }

  private void read(NmeaSentence sentence, OptionalDouble received, Readings out) {
    boolean gga = sentence.is("GGA");
    // Dead reckoning is the receiver's guess, not a measurement.
    if (gga
        ? sentence.text(6).matches("[06]?")
        : !sentence.text(2).matches("[AD]") || sentence.text(12).matches("[NE]")) {
      throw Faults.noFix(node);
    }
    int at = gga ? 2 : 3;
    var position = new GlobeFix(sentence.degrees(at, "lat"), sentence.degrees(at + 2, "lon"));
    if (sentence.secondOfDay() != secondOfDay) {
      begin(sentence.secondOfDay(), out);
    }
    GlobeFix present = Objects.requireNonNullElse(fix, position);
    fix = present;
    if (gga) {
      double error = ERROR_BY_QUALITY.getOrDefault(sentence.text(6), 0.0);
      present.accuracy(OptionalDouble.of(error * sentence.number(8, "HDOP").orElse(0)));
      near = received.isPresent() && !expected.contains("RMC") ? received : near;
    } else {
      present
          .speed(sentence.number(7, "speed"), GlobeFix.KNOT)
          .course(sentence.number(8, "course"));
      near =
          sentence.text(9).isEmpty()
              ? near
              : unwrapped(sentence.day(9) * DAY + secondOfDay, received);
    }
    near = near.isPresent() ? near : received;
    seen.add(gga ? "GGA" : "RMC");
    if (seen.containsAll(expected)) {
      finish(out);
    }
  }

  private void begin(double second, Readings out) {
    finish(out);
    expected = seen.isEmpty() ? expected : seen;
    seen = new HashSet<>();
    secondOfDay = second;
    fix = null;
    given = false;
  }

  private static OptionalDouble unwrapped(double time, OptionalDouble received) {
    double behind = received.orElse(time) - time;
    double missed = Math.rint(behind / ROLLOVER) * ROLLOVER;
    return OptionalDouble.of(Math.abs(behind - missed) < DAY ? time + missed : time);
  }

  @Override
  public void finish(Readings out) {
    if (fix != null && !given) {
      double time = secondOfDay + DAY * Math.rint((near.orElse(secondOfDay) - secondOfDay) / DAY);
      out.add(Rows.of(node).setTime(time).setFix(fix.build()).build());
      near = OptionalDouble.of(time);
      given = true;
    }
  }
}
