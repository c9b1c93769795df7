package org.swarmloc.devices.formats;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swarmloc.devices.BadFrameException;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Framer;
import org.swarmloc.devices.Readings;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.Ids;

/** GGA and RMC sentences from a satellite receiver. The two of one instant make one fix. */
public final class Nmea implements Decoder {
  private static final double DAY = 86_400;

  /** The week number of GPS wraps after this many seconds, and old receivers fall back with it. */
  private static final double ROLLOVER = 1024 * 7 * DAY;

  /** Nominal metres of error at an HDOP of 1, by quality: plain, differential, PPS, RTK, float. */
  private static final Map<String, Double> ERROR_BY_QUALITY =
      Map.of("1", 3.0, "2", 1.5, "3", 3.0, "4", 0.05, "5", 0.5);

  /** How many fixes may wait for a date: a minute's, at ten a second. */
  private static final int MAX_UNDATED = 600;

  /** The fixes that came before any date, each with its time of day. */
  private final List<Measurement.Builder> undated = new ArrayList<>();

  /** The last instant whose position was not measured, as either of its sentences may say. */
  private String unmeasured = "";

  private boolean dated;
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
    if (gga
        ? sentence.text(6).matches("0?")
        : !sentence.text(2).matches("[AD]") || sentence.text(12).equals("N")) {
      throw Faults.noFix(node);
    }
    requireMeasured(sentence);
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
      if (!sentence.text(9).isEmpty()) {
        OptionalDouble before = dated && received.isEmpty() ? near : received;
        near = unwrapped(sentence.day(9) * DAY + secondOfDay, before);
        dated = true;
      }
    }
    dated |= received.isPresent();
    near = near.isPresent() ? near : received;
    seen.add(gga ? "GGA" : "RMC");
    if (seen.containsAll(expected)) {
      give(out);
    }
  }

  /** Dead reckoning is the receiver's guess; other positions are typed in, or simulated. */
  private void requireMeasured(NmeaSentence sentence) {
    if (sentence.is("GGA")
        ? sentence.text(6).matches("[678]")
        : sentence.text(12).matches("[EMS]")) {
      unmeasured = sentence.text(1);
      fix = sentence.secondOfDay() == secondOfDay ? null : fix;
    }
    if (!unmeasured.isEmpty() && unmeasured.equals(sentence.text(1))) {
      throw new BadFrameException(
          Faults.NO_FIX,
          "the position of "
              + Ids.quote(node)
              + " is estimated, typed in or simulated, not measured");
    }
    unmeasured = "";
  }

  private void begin(double second, Readings out) {
    give(out);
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
    give(out);
    release(out);
  }

  private void give(Readings out) {
    if (fix != null && !given) {
      undated.add(Rows.of(node).setTime(secondOfDay).setFix(fix.build()));
      given = true;
      if (dated || undated.size() > MAX_UNDATED) {
        release(out);
      }
    }
  }

  /** Each fix takes the day that puts it nearest to the last time known. */
  private void release(Readings out) {
    for (Measurement.Builder row : undated) {
      double second = row.getTime();
      double time = second + DAY * Math.rint((near.orElse(second) - second) / DAY);
      out.add(row.setTime(time).build());
      near = OptionalDouble.of(time);
    }
    undated.clear();
  }
}
