package org.swarmloc.devices.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Set;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Framer;
import org.swarmloc.devices.Readings;
import org.swarmloc.protocol.codec.MeasurementReader;

/** The rows of a log in JSON, for a device that can be taught to send them. */
public final class OwnRows implements Decoder {
  private final MeasurementReader reader;

  public OwnRows() {
    reader = MeasurementReader.LIVE;
  }

  /** Also takes rows of these types, which plug-ins declare. */
  public OwnRows(Set<String> rowTypes) {
    reader = MeasurementReader.LIVE.declaring(rowTypes);
  }

  @Override
  public String format() {
    return "swarmloc";
  }

  @Override
  public Framer framer() {
    return Framer.objects(Values.MAX_OBJECT);
  }

  @Override
  public List<String> topics() {
    return List.of("swarmloc/measurements/#");
  }

  @Override
  public void decode(Frame frame, Readings out) {
    byte[] row = Values.json(frame).toString().getBytes(UTF_8);
    reader.read(
        "row",
        new ByteArrayInputStream(row),
        out::add,
        bad -> out.skip(bad.reason(), bad.detail()));
  }
}
