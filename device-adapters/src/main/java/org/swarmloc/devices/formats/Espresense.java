package org.swarmloc.devices.formats;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swarmloc.devices.BadFrameException;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Framer;
import org.swarmloc.devices.Readings;
import org.swarmloc.protocol.text.Ids;

/**
 * What ESPresense's scanners hear of Bluetooth devices. A scanner is an anchor named as its room.
 */
public final class Espresense implements Decoder {
  private static final Pattern REPORT = Pattern.compile(".*/devices/([^/]+)/([^/]+)");

  /** Such an id stands for a kind of advertisement, which many devices share. */
  private static final Pattern SHARED_ID =
      Pattern.compile(
          "apple:(\\p{XDigit}+:\\d+(-\\d+)?|findmy.*)|(ad|exp|smarttag|sd|md|msft:cdp):.*");

  @Override
  public String format() {
    return "espresense";
  }

  @Override
  public Framer framer() {
    return Framer.objects(Values.MAX_OBJECT);
  }

  @Override
  public List<String> topics() {
    return List.of("espresense/devices/+/+");
  }

  /** Scanners learn aliases here, their own too. Without them an iPhone has no lasting id. */
  @Override
  public List<String> sharedTopics() {
    return List.of("espresense/settings/+/config");
  }

  /**
   * The distance is left out, being the same level over again. No message quotes the frame, which
   * may hold a key.
   */
  @Override
  public void decode(Frame frame, Readings out) {
    Matcher topic = REPORT.matcher(frame.topic());
    if (!topic.matches()) {
      if (frame.topic().isEmpty() && !frame.text().startsWith("espresense/")) {
        throw new BadFrameException(
            Faults.UNKNOWN, "a report needs its topic, which names the scanner");
      }
      return;
    }
    JsonNode report = Values.json(frame);
    String device = topic.group(1);
    if (SHARED_ID.matcher(device).matches()) {
      throw new BadFrameException(
          "shared id", Ids.quote(device) + " may be any of several devices");
    }
    if (device.startsWith("irk:")) {
      throw new BadFrameException(
          "secret id", "a device is named by its identity key; give it an alias in ESPresense");
    }
    // One scanner hearing another says nothing of who moves.
    if (!device.startsWith("node:")) {
      out.add(
          Rows.of(device).setRss(Rows.rss(topic.group(2), Values.number(report, "rssi"))).build());
      Rows.battery(Rows.of(device), report.path("batt"), 1, out);
    }
  }
}
