package org.swarmloc.devices.formats;

import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Framer;
import org.swarmloc.devices.Readings;

/**
 * The notifications of LocSpeck's Bluetooth profile (Sakr, Masiero and El-Sheimy, Table 1), as a
 * phone relays them: {@code LS,<Node ID>,<Range>,<Pair ID>}. The paper gives only their sizes. Here
 * each is its characteristic's bytes in hexadecimal, least significant first as Bluetooth sends
 * them, and Range is a signed count of millimetres. Range and Pair ID share a line, so that a lost
 * one cannot give a range to the wrong peer.
 */
public final class LocSpeck implements Decoder {
  private static final Pattern LINE =
      Pattern.compile("LS,(\\p{XDigit}{4})?,(\\p{XDigit}{8}),(\\p{XDigit}{4})");

  @Override
  public String format() {
    return "locspeck";
  }

  @Override
  public Framer framer() {
    return Framer.lines("LS,");
  }

  @Override
  public void decode(Frame frame, Readings out) {
    Matcher line = LINE.matcher(frame.text());
    if (!line.matches()) {
      throw frame.text().startsWith("LS,")
          ? Faults.cut("an LS line is incomplete")
          : Faults.unknown(frame);
    }
    String node = line.group(1) == null ? frame.node() : id(line.group(1));
    int millimetres = Integer.reverseBytes(HexFormat.fromHexDigits(line.group(2)));
    out.add(Rows.range(node, id(line.group(3)), millimetres / 1000.0));
  }

  private static String id(String bytes) {
    return (bytes.substring(2) + bytes.substring(0, 2)).toUpperCase(Locale.ROOT);
  }
}
