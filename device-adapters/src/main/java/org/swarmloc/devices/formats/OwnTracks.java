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
import org.swarmloc.protocol.Measurement;

/** The locations of the phone app OwnTracks. A phone is named {@code user-device}. */
public final class OwnTracks implements Decoder {
  private static final Pattern TOPIC = Pattern.compile("[^/]+/([^/]+)/([^/]+)");

  @Override
  public String format() {
    return "owntracks";
  }

  @Override
  public Framer framer() {
    return Framer.objects(Values.MAX_OBJECT);
  }

  @Override
  public List<String> topics() {
    return List.of("owntracks/+/+");
  }

  @Override
  public void decode(Frame frame, Readings out) {
    JsonNode message = Values.json(frame);
    String type = Values.text(message, "_type");
    if (type.equals("encrypted")) {
      throw new BadFrameException("encrypted", "remove the encryption key in the app, and use TLS");
    }
    if (!type.equals("location")) {
      return;
    }
    if (message.path("t").asText().equals("p")) {
      throw new BadFrameException("old fix", "a ping gives the last position under a new time");
    }
    Measurement.Builder row = Rows.of(node(frame, message)).setTime(Values.number(message, "tst"));
    Measurement.Fix fix =
        new GlobeFix(Values.number(message, "lat"), Values.number(message, "lon"))
            .accuracy(Values.optional(message, "acc"))
            .speed(Values.optional(message, "vel"), GlobeFix.KILOMETRE_PER_HOUR)
            .course(Values.optional(message, "cog"))
            .build();
    out.add(row.setFix(fix).build());
    Values.optional(message, "p")
        .ifPresent(
            kilopascals -> out.add(row.setPressure(Rows.pressure(10 * kilopascals)).build()));
    Rows.battery(row, message.path("batt"), 1, out);
  }

  private static String node(Frame frame, JsonNode message) {
    Matcher topic =
        TOPIC.matcher(frame.topic().isEmpty() ? message.path("topic").asText() : frame.topic());
    return frame
        .option("node")
        .orElseGet(() -> topic.matches() ? topic.group(1) + "-" + topic.group(2) : frame.node());
  }
}
