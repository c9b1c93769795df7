package org.swarmloc.devices.formats;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Framer;
import org.swarmloc.devices.Readings;
import org.swarmloc.protocol.Measurement;

/** Pozyx's solved positions. Its signal levels went into them, and so are left out. */
public final class Pozyx implements Decoder {
  @Override
  public String format() {
    return "pozyx";
  }

  @Override
  public Framer framer() {
    return Framer.objects(Values.MAX_OBJECT);
  }

  @Override
  public List<String> topics() {
    return List.of("tags");
  }

  @Override
  public void decode(Frame frame, Readings out) {
    JsonNode tag = Values.json(frame);
    String node = Values.text(tag, "tagId");
    if (!tag.path("success").asBoolean()) {
      throw Faults.noFix(node);
    }
    JsonNode millimetres = tag.at("/data/coordinates");
    Measurement.Builder fix =
        Rows.fix(
            node,
            Values.number(millimetres, "x") / 1000,
            Values.number(millimetres, "y") / 1000,
            Values.number(millimetres, "z") / 1000);
    Values.optional(tag, "timestamp").ifPresent(fix::setTime);
    out.add(fix.build());
  }
}
