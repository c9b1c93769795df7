package org.swarmloc.devices.formats;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swarmloc.devices.BadFrameException;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Framer;
import org.swarmloc.devices.Readings;
import org.swarmloc.devices.decoding.Recent;
import org.swarmloc.protocol.Measurement;

/** The angles of arrival that u-blox's u-connectLocate reports, one for each packet of a tag. */
public final class UbloxAoa implements Decoder {
  private static final String EVENT = "+UUDF:";
  private static final Pattern ANGLES =
      Pattern.compile(
          "\\+UUDF:(?<tag>\\p{XDigit}{12}),(?<rss>[^,]+),(?<azimuth>[^,]+),(?<elevation>[^,]+),"
              + "[^,]*,\\d+,\"(?<anchor>[^\"]*)\",\".*\",(?<uptime>\\d{1,12})(,\\d*)?");

  /** Commands as they are echoed, their answers, and other events. */
  private static final Pattern CHATTER = Pattern.compile("OK|ERROR|AT.*|\\+[A-Z]+(:.*)?");

  private static final int MAX_DEGREES = 90;
  private static final int MAX_ANCHORS = 1000;

  /** An anchor's last count of seconds since its boot, and what turns that into {@link #now}. */
  private record Uptime(double last, double offset) {}

  private final Map<String, Uptime> uptimes = new Recent<>(MAX_ANCHORS);
  private double now;

  @Override
  public String format() {
    return "ublox-aoa";
  }

  @Override
  public Framer framer() {
    return Framer.lines(EVENT);
  }

  /** The level is far coarser than the angles, and so is left out unless it is asked for. */
  @Override
  public Map<String, List<String>> options() {
    return Map.of("rss", List.of("off", "on"));
  }

  @Override
  public void decode(Frame frame, Readings out) {
    Matcher event = ANGLES.matcher(frame.text());
    if (event.matches()) {
      read(event, frame.option("rss").orElse("").equals("on"), out);
    } else if (frame.text().startsWith(EVENT)) {
      throw Faults.cut("an angle event lacks some of its fields");
    } else if (!CHATTER.matcher(frame.text()).matches()) {
      throw Faults.unknown(frame);
    }
  }

  private void read(Matcher event, boolean withLevel, Readings out) {
    String anchor = event.group("anchor");
    Measurement.Builder row = Rows.of(event.group("tag"));
    var direction =
        Measurement.Aoa.newBuilder()
            .setPeer(anchor)
            .setAzimuth(0 - radians(event, "azimuth")) // the anchor counts clockwise
            .setElevation(radians(event, "elevation"));
    out.clock(commonTime(anchor, Long.parseLong(event.group("uptime")) / 1000.0));
    out.add(row.setAoa(direction).build());
    if (withLevel) {
      double dbm = Values.number("rss", event.group("rss"));
      out.add(row.setRss(Measurement.Rss.newBuilder().setPeer(anchor).setRss(dbm)).build());
    }
  }

  private static double radians(Matcher event, String angle) {
    double degrees = Values.number(angle, event.group(angle));
    if (Math.abs(degrees) > MAX_DEGREES) {
      throw new BadFrameException(
          "value out of range",
          angle + " is " + event.group(angle) + "; it must be from -90 to 90");
    }
    return Math.toRadians(degrees);
  }

  /** Each anchor counts from its own boot, so it joins the others' time where it is first heard. */
  private double commonTime(String anchor, double uptime) {
    Uptime before = uptimes.get(anchor);
    double offset = before == null || uptime < before.last() - 1 ? now - uptime : before.offset();
    uptimes.put(anchor, new Uptime(uptime, offset));
    now = Math.max(now, uptime + offset);
    return now;
  }
}
