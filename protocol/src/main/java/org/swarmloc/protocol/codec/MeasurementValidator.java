package org.swarmloc.protocol.codec;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.Ids;

/** The one check that every measurement passes, whether it came as text or as protobuf. */
public final class MeasurementValidator {
  /** A quaternion whose squared length is further than this from 1 is no rotation. */
  private static final double UNIT_TOLERANCE = 0.1;

  private MeasurementValidator() {}

  /**
   * Returns the measurement if it can be used. Its time may be absent.
   *
   * @throws BadRowException with the reason, if it cannot
   */
  public static Measurement check(Measurement measurement) {
    Limits.number("time", measurement.getTime());
    Limits.id("node", measurement.getNode());
    if (measurement.hasCustom()) {
      CustomRows.check(measurement.getNode(), measurement.getCustom());
      return measurement;
    }
    RowTypes.RowType type = RowTypes.of(measurement.getTypeCase());
    Message body = type.body(measurement);
    if (measurement.hasRss()) {
      checkStrength(measurement.getRss().getRss());
    }
    boolean isDirection = measurement.hasAoa() || measurement.hasBearing();
    for (FieldDescriptor field : type.fields()) {
      if (!field.hasPresence() || body.hasField(field)) {
        if (isDirection && body.getField(field) instanceof Double angle) {
          checkAngle(field.getName(), angle);
        } else {
          checkValue(measurement.getNode(), field.getName(), body.getField(field));
        }
      }
    }
    if (measurement.hasFix()) {
      checkFix(measurement.getFix());
    } else if (measurement.hasImu()) {
      checkImu(measurement.getImu());
    } else if (measurement.hasTwr()) {
      together("t5 and t6", measurement.getTwr().hasT5(), measurement.getTwr().hasT6());
      TwoWayRanging.check(measurement.getTwr());
    } else if (measurement.hasTdoa()) {
      checkTdoa(measurement.getTdoa());
    }
    return measurement;
  }

  private static void checkAngle(String column, double angle) {
    switch (column) {
      case "azimuth" -> Limits.angle(column, angle, 2 * Math.PI);
      case "elevation" -> Limits.angle(column, angle, Math.PI / 2);
      default -> Limits.angle(column, Limits.number(column, angle), Math.PI);
    }
  }

  private static void checkTdoa(Measurement.Tdoa tdoa) {
    if (tdoa.getPeer().equals(tdoa.getReference())) {
      throw new BadRowException(
          BadRowException.Reason.SAME_RADIO,
          "peer and reference are both " + Ids.quote(tdoa.getPeer()) + "; a tdoa needs two radios");
    }
  }

  static void checkValue(String node, String column, Object value) {
    if (value instanceof Number number) {
      Limits.number(column, number.doubleValue());
    } else if (value instanceof String id) {
      Limits.id(column, id);
      if ((column.equals("peer") || column.equals("reference")) && id.equals(node)) {
        throw new BadRowException(
            BadRowException.Reason.OWN_PEER, "node " + Ids.quote(node) + " measures itself");
      }
    }
  }

  /** Radios that have no reading report 0, or either end of a signed byte. */
  private static void checkStrength(double dbm) {
    if (Double.isFinite(dbm) && (dbm >= 0 || dbm == -Byte.MAX_VALUE || dbm == Byte.MIN_VALUE)) {
      throw new BadRowException(
          BadRowException.Reason.INVALID_RSS,
          "rss is "
              + Decimals.exact(dbm)
              + "; a real reading is below 0 dBm, and not -127 or -128");
    }
  }

  private static void checkFix(Measurement.Fix fix) {
    together("x and y", fix.hasX(), fix.hasY());
    together("lat and lon", fix.hasLat(), fix.hasLon());
    if (!fix.hasX() && !fix.hasLat()) {
      throw new BadRowException(
          BadRowException.Reason.MISSING, "a fix needs x and y, or lat and lon");
    }
  }

  private static void checkImu(Measurement.Imu imu) {
    together("mx, my and mz", imu.hasMx(), imu.hasMy(), imu.hasMz());
    together("qx, qy, qz and qw", imu.hasQx(), imu.hasQy(), imu.hasQz(), imu.hasQw());
    double squared =
        imu.getQx() * imu.getQx()
            + imu.getQy() * imu.getQy()
            + imu.getQz() * imu.getQz()
            + imu.getQw() * imu.getQw();
    if (imu.hasQw() && Math.abs(squared - 1) > UNIT_TOLERANCE) {
      throw new BadRowException(
          BadRowException.Reason.OUT_OF_RANGE,
          "the quaternion's length is " + Decimals.fixed(Math.sqrt(squared), 3) + "; it must be 1");
    }
  }

  private static void together(String columns, boolean... present) {
    for (boolean one : present) {
      if (one != present[0]) {
        throw new BadRowException(
            BadRowException.Reason.MISSING, columns + " must be given together");
      }
    }
  }
}
