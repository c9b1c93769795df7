package org.swarmloc.devices.formats;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Framer;
import org.swarmloc.devices.Readings;

/** Decawave's DWM1001 with PANS: the shell of a tag or a listener, and the gateway's MQTT. */
public final class Dwm1001 implements Decoder {
  private static final String ID = "(\\p{XDigit}{4})";

  /** There is no checksum, so the two decimals are all that shows a number to be whole. */
  private static final String METRES = "(-?\\d{1,6}\\.\\d\\d|-?nan)";

  private static final String XYZ = METRES + "," + METRES + "," + METRES;
  private static final Pattern LEC = Pattern.compile("DIST,(\\d\\d?)(.*?)(,POS,.*)?");
  private static final Pattern LEC_ANCHOR =
      Pattern.compile(",AN(\\d\\d?)," + ID + "," + XYZ + "," + METRES);
  private static final Pattern LES_ANCHOR =
      Pattern.compile(ID + "\\[" + XYZ + "]=" + METRES + " *");
  private static final Pattern OWN_POSITION = Pattern.compile("POS," + XYZ + ",(\\d{1,3})");
  private static final Pattern HEARD_POSITION =
      Pattern.compile(
          "(?:POS,\\d+,|\\d+\\) )" + ID + "[,\\[]" + XYZ + ",(\\d{1,3}),x\\p{XDigit}{2}]?$");
  private static final Pattern TOPIC = Pattern.compile("dwm/node/" + ID + "/uplink/(\\w+)");
  private static final Pattern CHATTER =
      Pattern.compile(
          "(dwm> ?)*(le[cps]|\\[[\\d.]+ \\w+].*|.*(DWM1001|Copyright|License|Help).*)?");

  private record Heard(String id, double x, double y, double z, double range) {
    static Heard of(Matcher match, int first) {
      return new Heard(
          match.group(first).toUpperCase(Locale.ROOT),
          Values.number("x", match.group(first + 1)),
          Values.number("y", match.group(first + 2)),
          Values.number("z", match.group(first + 3)),
          Values.number("distance", match.group(first + 4)));
    }

    boolean atOrigin() {
      return x == 0 && y == 0 && z == 0;
    }
  }

  @Override
  public String format() {
    return "dwm1001";
  }

  @Override
  public Framer framer() {
    return Framer.objects(Values.MAX_OBJECT, "DIST,");
  }

  @Override
  public List<String> topics() {
    return List.of("dwm/node/+/uplink/location", "dwm/node/+/uplink/config");
  }

  /** A stream that was left on resumes when the shell opens, and {@code lec} would then stop it. */
  @Override
  public List<String> prompts() {
    return List.of("\r\r", "lec\r");
  }

  @Override
  public void decode(Frame frame, Readings out) {
    String line = frame.text();
    Matcher heard = HEARD_POSITION.matcher(line);
    if (line.startsWith("{")) {
      gateway(frame, out);
    } else if (line.startsWith("DIST,")) {
      ranges(frame.node(), lec(line), out);
    } else if (line.contains("]=")) {
      ranges(frame.node(), les(line), out);
    } else if (heard.find()) {
      position(heard.group(1).toUpperCase(Locale.ROOT), heard, 2, out);
    } else if (line.contains("POS,")) {
      Matcher own = OWN_POSITION.matcher(line.substring(line.indexOf("POS,")));
      if (!own.matches() || line.contains(",POS,")) {
        throw Faults.cut("a POS line is incomplete");
      }
      position(frame.node(), own, 1, out);
    } else if (!CHATTER.matcher(line).matches()) {
      throw Faults.unknown(frame);
    }
  }

  private static List<Heard> lec(String line) {
    Matcher whole = LEC.matcher(line);
    if (!whole.matches()) {
      throw Faults.cut("a DIST line has no count");
    }
    List<Heard> anchors = new ArrayList<>();
    Matcher next = LEC_ANCHOR.matcher(whole.group(2));
    while (next.lookingAt() && Integer.parseInt(next.group(1)) == anchors.size()) {
      anchors.add(Heard.of(next, 2));
      next.region(next.end(), next.regionEnd());
    }
    if (anchors.size() != Integer.parseInt(whole.group(1))
        || next.regionStart() < next.regionEnd()) {
      throw Faults.cut("a DIST line does not hold the " + whole.group(1) + " anchors it announces");
    }
    return anchors;
  }

  private static List<Heard> les(String line) {
    List<Heard> anchors = new ArrayList<>();
    Matcher next = LES_ANCHOR.matcher(line);
    int end = 0;
    while (next.find() && (anchors.isEmpty() || next.start() == end)) {
      anchors.add(Heard.of(next, 1));
      end = next.end();
    }
    if (anchors.isEmpty() || !(end == line.length() || line.startsWith("le_us=", end))) {
      throw Faults.cut("a line of ranges is incomplete");
    }
    return anchors;
  }

  /** An anchor that was never set up says 0, 0, 0. So may one among others that were. */
  private static void ranges(String node, List<Heard> anchors, Readings out) {
    boolean originIsMeant =
        anchors.size() >= 3 && anchors.stream().filter(Heard::atOrigin).count() == 1;
    for (Heard anchor : anchors) {
      if (originIsMeant || !anchor.atOrigin()) {
        out.anchor(anchor.id(), anchor.x(), anchor.y(), anchor.z());
      }
      out.add(Rows.range(node, anchor.id(), anchor.range()));
    }
  }

  private static void position(String node, Matcher match, int first, Readings out) {
    if (match.group(first).endsWith("nan") || Integer.parseInt(match.group(first + 3)) == 0) {
      throw Faults.noFix(node);
    }
    double x = Values.number("x", match.group(first));
    double y = Values.number("y", match.group(first + 1));
    out.add(Rows.fix(node, x, y, Values.number("z", match.group(first + 2))).build());
  }

  private static void gateway(Frame frame, Readings out) {
    Matcher topic = TOPIC.matcher(frame.topic());
    String node = topic.find() ? topic.group(1).toUpperCase(Locale.ROOT) : frame.node();
    JsonNode message = Values.json(frame);
    JsonNode anchor = message.at("/configuration/anchor/position");
    JsonNode at = anchor.isObject() ? anchor : message.path("position");
    if (!at.isObject()) {
      return;
    }
    if (!anchor.isObject()
        && (at.path("quality").asInt(1) == 0
            || !Double.isFinite(
                at.path("x").isNull() ? Double.NaN : at.path("x").asDouble(Double.NaN)))) {
      throw Faults.noFix(node);
    }
    var place =
        new Heard(node, Values.number(at, "x"), Values.number(at, "y"), Values.number(at, "z"), 0);
    if (!anchor.isObject()) {
      out.add(Rows.fix(node, place.x(), place.y(), place.z()).build());
    } else if (!place.atOrigin() || message.at("/configuration/anchor/initiator").asBoolean()) {
      out.anchor(node, place.x(), place.y(), place.z());
    }
  }
}
