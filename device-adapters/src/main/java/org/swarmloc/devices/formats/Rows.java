package org.swarmloc.devices.formats;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.OptionalDouble;
import org.swarmloc.devices.Readings;
import org.swarmloc.protocol.Measurement;

/** Makes the measurements that several formats share. */
final class Rows {
  private Rows() {}

  static Measurement.Builder of(String node) {
    return Measurement.newBuilder().setNode(node);
  }

  static Measurement range(String node, String peer, double metres) {
    return range(node, peer, metres, OptionalDouble.empty());
  }

  static Measurement range(String node, String peer, double metres, OptionalDouble dbm) {
    var range = Measurement.Range.newBuilder().setPeer(peer).setRange(metres);
    if (dbm.isPresent() && dbm.getAsDouble() < 0) {
      range.setRss(dbm.getAsDouble());
    }
    return of(node).setRange(range).build();
  }

  static Measurement.Builder fix(String node, double x, double y, double z) {
    return of(node).setFix(Measurement.Fix.newBuilder().setX(x).setY(y).setZ(z));
  }

  static Measurement.Rss.Builder rss(String peer, double dbm) {
    return Measurement.Rss.newBuilder().setPeer(Values.radio(peer)).setRss(dbm);
  }

  /** Adds the battery's level, unless it is absent or no percentage: -1 stands for unknown. */
  static void battery(
      Measurement.Builder row, JsonNode level, double percentPerUnit, Readings out) {
    double percent = level.asDouble(-1) * percentPerUnit;
    if (percent >= 0 && percent <= 100) {
      var reading =
          Measurement.Telemetry.newBuilder()
              .setName("battery")
              .setValue(Math.rint(percent * 10) / 10);
      out.add(row.setTelemetry(reading).build());
    }
  }

  static Measurement.Pressure.Builder pressure(double hpa) {
    return Measurement.Pressure.newBuilder().setHpa(hpa);
  }
}
