package org.swarmloc.devices.formats;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Framer;
import org.swarmloc.devices.Readings;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.BadRowException;

/** The batches that the phone app Sensor Logger pushes. */
public final class SensorLogger implements Decoder {
  /** A batch may hold pictures from the camera. */
  private static final int MAX_BATCH = 8 << 20;

  /** In seconds: sensors are sampled apart, but at ten a second or faster. */
  private static final double SAME_MOMENT = 0.1;

  private static final Set<String> INERTIAL =
      Set.of("accelerometer", "gravity", "totalacceleration", "gyroscope", "magnetometer");

  private record Vector(double x, double y, double z) {
    Vector plus(Vector other) {
      return new Vector(x + other.x, y + other.y, z + other.z);
    }
  }

  /** The inertial samples of the batch in hand, by sensor and time. */
  private final Map<String, NavigableMap<Double, Vector>> samples = new HashMap<>();

  @Override
  public String format() {
    return "sensor-logger";
  }

  @Override
  public Framer framer() {
    return Framer.objects(MAX_BATCH);
  }

  @Override
  public List<String> topics() {
    return List.of("sensor-logger");
  }

  /** A batch does not say whether its axes are those of iOS, whose accelerations are negated. */
  @Override
  public Map<String, List<String>> options() {
    return Map.of("axes", List.of("android", "ios"));
  }

  @Override
  public void decode(Frame frame, Readings out) {
    JsonNode batch = Values.json(frame);
    if (!batch.path("payload").isArray()) {
      throw BadRowException.missing("payload");
    }
    String node = frame.option("node").orElseGet(() -> Values.text(batch, "deviceId"));
    samples.clear();
    for (JsonNode reading : batch.path("payload")) {
      Values.part(out, () -> read(node, reading, out));
    }
    inertial(node, frame.option("axes").orElse("").equals("ios") ? -1 : 1, out);
  }

  private void read(String node, JsonNode reading, Readings out) {
    String name = Values.text(reading, "name");
    JsonNode values = reading.path("values");
    double time = Values.number(reading, "time") / 1e9;
    Measurement.Builder row = Rows.of(node).setTime(time);
    if (INERTIAL.contains(name)) {
      double x = Values.number(values, "x");
      series(name).put(time, new Vector(x, Values.number(values, "y"), Values.number(values, "z")));
    } else if (name.equals("location")) {
      out.add(row.setFix(location(node, values)).build());
    } else if (name.equals("barometer")) {
      out.add(row.setPressure(Rows.pressure(Values.number(values, "pressure"))).build());
    } else if (name.equals("battery")) {
      Rows.battery(row, values.path("batteryLevel"), 100, out);
    } else if (name.matches("bluetooth(-.*)?") && values.hasNonNull("rssi")) {
      out.add(
          row.setRss(Rows.rss(Values.text(values, "id"), Values.number(values, "rssi"))).build());
    } else if (name.equals("wifi") && !Values.optsOut(values.path("ssid").asText())) {
      String bssid = Values.text(values, "bssid");
      out.add(row.setRss(Rows.rss(bssid, Values.number(values, "level"))).build());
    }
  }

  private static Measurement.Fix location(String node, JsonNode values) {
    OptionalDouble accuracy = Values.optional(values, "horizontalAccuracy");
    if (accuracy.orElse(0) < 0) {
      throw Faults.noFix(node);
    }
    return new GlobeFix(Values.number(values, "latitude"), Values.number(values, "longitude"))
        .accuracy(accuracy)
        .speed(Values.optional(values, "speed"), GlobeFix.METRE_PER_SECOND)
        .course(Values.optional(values, "bearing"))
        .build();
  }

  /** The orientation is left out, as the frame that its quaternion refers to is not documented. */
  private void inertial(String node, int sign, Readings out) {
    boolean hasTotal = !series("totalacceleration").isEmpty();
    boolean incomplete = false;
    for (var sample : series(hasTotal ? "totalacceleration" : "accelerometer").entrySet()) {
      double time = sample.getKey();
      Vector gravity = hasTotal ? new Vector(0, 0, 0) : nearest("gravity", time);
      Vector turn = nearest("gyroscope", time);
      if (gravity == null || turn == null) {
        incomplete = true;
        continue;
      }
      Vector total = sample.getValue().plus(gravity);
      var imu = Measurement.Imu.newBuilder().setGx(turn.x()).setGy(turn.y()).setGz(turn.z());
      imu.setAx(sign * total.x()).setAy(sign * total.y()).setAz(sign * total.z());
      Vector field = nearest("magnetometer", time);
      if (field != null) {
        imu.setMx(field.x()).setMy(field.y()).setMz(field.z());
      }
      out.add(Rows.of(node).setTime(time).setImu(imu).build());
    }
    if (incomplete) {
      out.skip("missing sensor", "the accelerometer is of use only with Gravity and Gyroscope on");
    }
  }

  private NavigableMap<Double, Vector> series(String sensor) {
    return samples.computeIfAbsent(sensor, unused -> new TreeMap<>());
  }

  private @Nullable Vector nearest(String sensor, double time) {
    return Stream.of(series(sensor).floorEntry(time), series(sensor).ceilingEntry(time))
        .filter(sample -> sample != null && Math.abs(sample.getKey() - time) <= SAME_MOMENT)
        .min(Comparator.comparingDouble(sample -> Math.abs(sample.getKey() - time)))
        .map(Map.Entry::getValue)
        .orElse(null);
  }
}
