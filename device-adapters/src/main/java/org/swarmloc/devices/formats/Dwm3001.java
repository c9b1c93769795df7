package org.swarmloc.devices.formats;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Framer;
import org.swarmloc.devices.Readings;
import org.swarmloc.protocol.text.Ids;

/** Qorvo's DWM3001CDK with the CLI firmware: the older SDK's JSON, and the newer one's records. */
public final class Dwm3001 implements Decoder {
  private static final String RECORD = "SESSION_INFO_NTF";
  private static final Pattern COUNT = Pattern.compile("n_measurements=(\\d{1,3})");
  private static final Pattern PEER = Pattern.compile("(0x\\p{XDigit}{4}), status=\"(\\w+)\"");
  private static final Pattern DISTANCE = Pattern.compile("distance\\[cm]=([^,\\]]+)[,\\]]");
  private static final Pattern LEVEL = Pattern.compile("RSSI\\[dBm]=(-\\d+(\\.\\d+)?)[,\\]]");
  private static final Pattern CHATTER =
      Pattern.compile("(?s)ok|[A-Z_ ]+(:.*| -.*)?|JS\\p{XDigit}{4}.*|\\{\"Session .*");

  @Override
  public String format() {
    return "dwm3001";
  }

  @Override
  public Framer framer() {
    return Framer.objects(Values.MAX_OBJECT, RECORD, "{\"Block\"");
  }

  @Override
  public boolean needsNode() {
    return true;
  }

  @Override
  public void decode(Frame frame, Readings out) {
    if (frame.text().startsWith(RECORD)) {
      record(frame, out);
    } else if (frame.text().startsWith("{") && frame.text().contains("\"results\"")) {
      block(frame, out);
    } else if (!CHATTER.matcher(frame.text()).matches()) {
      throw Faults.unknown(frame);
    }
  }

  private static void block(Frame frame, Readings out) {
    JsonNode block = Values.json(frame);
    JsonNode results = block.path("results");
    // The level is given once for the round, so it belongs to a peer only if there is just one.
    double level = results.size() == 1 ? block.path("RSSI_dBm").asDouble(0) : 0;
    for (JsonNode result : results) {
      String peer = Values.text(result, "Addr");
      String status = Values.text(result, "Status");
      if (status.equals("Ok")) {
        double metres = Values.number(result, "D_cm") / 100;
        out.add(Rows.range(frame.node(), peer, metres, OptionalDouble.of(level)));
      } else {
        failed(peer, status, out);
      }
    }
  }

  private static void record(Frame frame, Readings out) {
    String[] parts = frame.text().split("\\[mac_address=", -1);
    Matcher count = COUNT.matcher(parts[0]);
    if (!count.find() || Integer.parseInt(count.group(1)) != parts.length - 1) {
      throw Faults.cut("a record does not hold the measurements that it announces");
    }
    for (int i = 1; i < parts.length; i++) {
      Matcher peer = PEER.matcher(parts[i]);
      Matcher distance = DISTANCE.matcher(parts[i]);
      Matcher level = LEVEL.matcher(parts[i]);
      if (!peer.lookingAt()) {
        throw Faults.cut("a measurement has no address or status");
      } else if (peer.group(2).equals("SUCCESS") && distance.find()) {
        double metres = Values.number("distance", distance.group(1)) / 100;
        double dbm = level.find() ? Values.number("RSSI", level.group(1)) : 0;
        out.add(Rows.range(frame.node(), peer.group(1), metres, OptionalDouble.of(dbm)));
      } else {
        failed(peer.group(1), peer.group(2), out);
      }
    }
  }

  private static void failed(String peer, String status, Readings out) {
    out.skip(Faults.NO_RANGE, Ids.quote(peer) + " has the status " + Ids.quote(status));
  }
}
