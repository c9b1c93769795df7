package org.swarmloc.devices.formats;

import java.util.OptionalDouble;
import org.swarmloc.devices.BadFrameException;
import org.swarmloc.protocol.Measurement;

/**
 * A position as satellite receivers and phones give it. They mark what they do not know with a
 * negative value. An altitude is left out: it is no height above a floor.
 */
final class GlobeFix {
  /** Units of speed, in m/s. */
  static final double METRE_PER_SECOND = 1;

  static final double KNOT = 1852.0 / 3600;
  static final double KILOMETRE_PER_HOUR = 1000.0 / 3600;

  private final Measurement.Fix.Builder fix = Measurement.Fix.newBuilder();

  GlobeFix(double lat, double lon) {
    if (lat == 0 && lon == 0) {
      throw new BadFrameException(Faults.NO_FIX, "latitude and longitude are both 0");
    }
    fix.setLat(lat).setLon(lon);
  }

  /** In metres. Zero, too, means unknown. */
  GlobeFix accuracy(OptionalDouble metres) {
    if (metres.orElse(0) > 0) {
      fix.setSigma(metres.getAsDouble());
    }
    return this;
  }

  GlobeFix speed(OptionalDouble speed, double unit) {
    if (speed.orElse(-1) >= 0) {
      fix.setSpeed(speed.getAsDouble() * unit);
    }
    return this;
  }

  /** In degrees clockwise from north. */
  GlobeFix course(OptionalDouble degrees) {
    if (degrees.orElse(-1) >= 0) {
      fix.setHeading(Math.toRadians(Math.IEEEremainder(90 - degrees.getAsDouble(), 360)));
    }
    return this;
  }

  /** The course of something that stands still is noise, and is left out. */
  Measurement.Fix build() {
    return (fix.hasSpeed() && fix.getSpeed() == 0 ? fix.clearHeading() : fix).build();
  }
}
