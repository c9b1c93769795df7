package org.swarmloc.estimators.world;

import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Measurement;

/** Messages for tests, in one line each. */
public final class Rows {
  private Rows() {}

  public static Measurement.Builder at(double time, String node) {
    return Measurement.newBuilder().setTime(time).setNode(node);
  }

  public static Measurement fix(double time, String node, double x, double y, double sigma) {
    return at(time, node)
        .setFix(Measurement.Fix.newBuilder().setX(x).setY(y).setSigma(sigma))
        .build();
  }

  public static Measurement range(
      double time, String node, String peer, double range, double sigma) {
    return at(time, node)
        .setRange(Measurement.Range.newBuilder().setPeer(peer).setRange(range).setSigma(sigma))
        .build();
  }

  public static Measurement odometry(double time, String node, double distance, double turn) {
    return at(time, node)
        .setOdometry(Measurement.Odometry.newBuilder().setDistance(distance).setTurn(turn))
        .build();
  }

  public static AnchorSummary anchor(String id, double x, double y) {
    return AnchorSummary.newBuilder().setId(id).setX(x).setY(y).build();
  }
}
