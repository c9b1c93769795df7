package org.swarmloc.examples;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swarmloc.devices.BadFrameException;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Readings;
import org.swarmloc.protocol.Measurement;

/**
 * The format of an imaginary badge: {@code b7 A1 523} is a range in centimetres, and {@code b7
 * HELP} a call. Its line in {@code META-INF/services} is all that registers it.
 */
public final class BadgeDecoder implements Decoder {
  private static final Pattern LINE =
      Pattern.compile("(?<badge>\\w+) (?:HELP|(?<peer>\\w+) (?<cm>\\d{1,6}))");

  @Override
  public String format() {
    return "badge";
  }

  @Override
  public void decode(Frame frame, Readings out) {
    Matcher line = LINE.matcher(frame.text());
    if (!line.matches()) {
      throw new BadFrameException("unknown frame", "expected BADGE PEER CM, or BADGE HELP");
    }
    // With no time of its own, a row is dated when its frame came.
    var row = Measurement.newBuilder().setNode(line.group("badge"));
    if (line.group("peer") == null) {
      row.setSos(Measurement.Sos.getDefaultInstance());
    } else {
      double metres = Integer.parseInt(line.group("cm")) / 100.0;
      row.setRange(Measurement.Range.newBuilder().setPeer(line.group("peer")).setRange(metres));
    }
    out.add(row.build());
  }
}
