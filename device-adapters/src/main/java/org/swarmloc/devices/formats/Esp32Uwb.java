package org.swarmloc.devices.formats;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Framer;
import org.swarmloc.devices.Readings;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.Ids;

/** The arduino-dw1000 and Makerfabs sketches for ESP32 boards: range lines, and {@code links}. */
public final class Esp32Uwb implements Decoder {
  private static final Pattern LINE =
      Pattern.compile(
          "from: *(\\p{XDigit}{1,4})\\s+Range: *(\\S+) m(?:\\s+RX power: *(\\S+) dBm)?");
  private static final Pattern CHATTER =
      Pattern.compile(
          ".*device (added|address).*|delete inactive.*|GET / HTTP.*|(Host|Connection):.*");

  /** In metres: a link's range is rounded to a decimetre, and its smoothing makes it lag. */
  private static final double LINK_SIGMA = 0.3;

  /** A link's mean climbs from zero. It has about arrived when a report adds less than this. */
  private static final double SETTLED_GROWTH = 1.02;

  /** By this many readings it is at 95% of the range, even if the tag is walking away. */
  private static final int SETTLED_REPORTS = 11;

  /** Far more than the four that the library tracks. */
  private static final int MAX_PEERS = 64;

  private record Link(double range, int reportsToWait) {}

  /** Absent before the first report, whose links may be of any age. */
  private @Nullable Map<String, Link> links;

  /** The peers whose raw ranges have come since the last report of links. */
  private final Set<String> raw = new HashSet<>();

  @Override
  public String format() {
    return "esp32-uwb";
  }

  @Override
  public Framer framer() {
    return Framer.objects(Values.MAX_OBJECT, "from:", "{\"links\"");
  }

  @Override
  public boolean needsNode() {
    return true;
  }

  @Override
  public void decode(Frame frame, Readings out) {
    if (frame.text().startsWith("from:")) {
      line(frame, out);
    } else if (frame.text().contains("\"links\"")) {
      links(frame, out);
    } else if (!CHATTER.matcher(frame.text()).matches()) {
      throw Faults.unknown(frame);
    }
  }

  private void line(Frame frame, Readings out) {
    Matcher line = LINE.matcher(frame.text());
    if (!line.matches()) {
      throw Faults.cut("a range line is incomplete");
    }
    String peer = line.group(1).toUpperCase(Locale.ROOT);
    double range = Values.number("Range", line.group(2));
    double dbm = line.group(3) == null ? 0 : Values.number("RX power", line.group(3));
    out.add(Rows.range(frame.node(), peer, range, OptionalDouble.of(dbm)));
    if (raw.size() < MAX_PEERS) {
      raw.add(peer);
    }
  }

  private void links(Frame frame, Readings out) {
    Map<String, Link> present = new HashMap<>();
    for (JsonNode report : Values.json(frame).path("links")) {
      String peer = Values.text(report, "A").toUpperCase(Locale.ROOT);
      Link link = follow(peer, Values.number(report, "R"));
      present.put(peer, link);
      if (raw.contains(peer)) {
        continue;
      }
      if (link.reportsToWait() > 0 && link.range() > 0) {
        out.skip("settling", "the mean range to " + Ids.quote(peer) + " is still rising from zero");
      } else {
        var range = Measurement.Range.newBuilder().setPeer(peer).setRange(link.range());
        out.add(Rows.of(frame.node()).setRange(range.setSigma(LINK_SIGMA)).build());
      }
    }
    links = present;
    raw.clear();
  }

  private Link follow(String peer, double range) {
    Link before = links == null ? new Link(range, 0) : links.get(peer);
    if (before == null || range == 0) {
      return new Link(range, SETTLED_REPORTS);
    }
    boolean rising = range > before.range() * SETTLED_GROWTH;
    return new Link(range, rising ? Math.max(0, before.reportsToWait() - 1) : 0);
  }
}
