package org.swarmloc.devices.formats;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.swarmloc.devices.BadFrameException;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Readings;
import org.swarmloc.protocol.Measurement;

/** The text of Linux's {@code iw dev wlan0 scan}. */
public final class IwScan implements Decoder {
  private static final Pattern BSS =
      Pattern.compile("BSS (\\p{XDigit}{2}(?::\\p{XDigit}{2}){5}) ?(?:\\(on |$)");
  private static final Pattern SIGNAL = Pattern.compile("signal: (\\S+) dBm");
  private static final Pattern AGE = Pattern.compile("last seen: (\\d{1,10}) ms ago");

  private String node = "";

  /** The record that is being read. Its level is 0 until its signal line comes. */
  private Measurement.Rss.@Nullable Builder open;

  @Override
  public String format() {
    return "iw";
  }

  @Override
  public boolean needsNode() {
    return true;
  }

  @Override
  public void decode(Frame frame, Readings out) {
    String line = frame.text();
    Matcher bss = BSS.matcher(line);
    Matcher age = AGE.matcher(line);
    if (line.startsWith("SSID:")) {
      // It follows all that is needed, so the last record of a scan need not wait for the next.
      open = Values.optsOut(line) ? null : open;
      finish(out);
    } else if (bss.find()) {
      node = frame.node();
      finish(out);
      open = Rows.rss(bss.group(1), 0);
    } else if (line.startsWith("signal:")) {
      signal(line);
    } else if (open != null && age.matches()) {
      open.setAge(Long.parseLong(age.group(1)) / 1000.0);
    }
  }

  private void signal(String line) {
    Measurement.Rss.Builder record = open;
    open = null;
    Matcher signal = SIGNAL.matcher(line);
    if (line.endsWith("/100")) {
      throw new BadFrameException("not in dBm", "this driver gives a signal's quality out of 100");
    }
    if (record == null || record.getRss() != 0 || !signal.matches()) {
      throw Faults.cut("a signal line is incomplete, or has lost its BSS line");
    }
    open = record.setRss(Values.number("signal", signal.group(1)));
  }

  @Override
  public void finish(Readings out) {
    if (open != null && open.getRss() == 0) {
      out.skip(Faults.CUT, "the record of " + open.getPeer() + " has no signal");
    } else if (open != null) {
      out.add(Rows.of(node).setRss(open).build());
    }
    open = null;
  }
}
