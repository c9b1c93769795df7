package org.swarmloc.devices.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.swarmloc.devices.decoding.Decoding;
import org.swarmloc.devices.decoding.Format;
import org.swarmloc.devices.decoding.Formats;
import org.swarmloc.devices.decoding.Harvest;
import org.swarmloc.devices.decoding.Parameters;
import org.swarmloc.devices.decoding.ReportedAnchor;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.Decimals;

/** What a format makes of some bytes. Each row is a line of its values, rounded to 6 decimals. */
record Decoded(List<String> rows, List<ReportedAnchor> anchors, Map<String, Integer> skipped) {
  private static final Formats FORMATS = Formats.standard();

  /** The format is its name, and then perhaps settings as a query. The sender is called "me". */
  static Decoding open(String format, OptionalDouble now, Harvest into) {
    String[] parts = (format + "?").split("\\?", -1);
    Format set = FORMATS.named("test", parts[0]).with("test", Parameters.parse(parts[1]));
    return new Decoding(set, Optional.of("me"), () -> now, into::addAll);
  }

  static Decoded of(String format, String text) {
    return of(format, text, OptionalDouble.empty());
  }

  static Decoded of(String format, String text, OptionalDouble now) {
    return of(format, text, now, Integer.MAX_VALUE);
  }

  /** Each character stands for one byte. */
  static Decoded of(String format, String text, OptionalDouble now, int chunk) {
    var all = new Harvest();
    Decoding decoding = open(format, now, all);
    byte[] bytes = text.getBytes(ISO_8859_1);
    for (int at = 0; at < bytes.length; at += Math.min(chunk, bytes.length)) {
      int length = Math.min(chunk, bytes.length - at);
      decoding.feed(Arrays.copyOfRange(bytes, at, at + length), length);
    }
    decoding.finish();
    return of(all);
  }

  static Decoded of(Harvest all) {
    return new Decoded(
        all.rows().stream().map(Decoded::line).toList(), all.anchors(), all.skipped());
  }

  private static String line(Measurement row) {
    var line = new StringBuilder(row.hasTime() ? Decimals.fixed(row.getTime(), 3) + " " : "");
    var type = Measurement.getDescriptor().findFieldByNumber(row.getTypeCase().getNumber());
    line.append(row.getNode()).append(' ').append(type.getName());
    ((com.google.protobuf.Message) row.getField(type))
        .getAllFields()
        .forEach(
            (field, value) ->
                line.append(' ')
                    .append(
                        field.getName().matches("peer|" + type.getName())
                            ? ""
                            : field.getName() + "=")
                    .append(value instanceof Double number ? Decimals.fixed(number, 6) : value));
    return line.toString();
  }
}
