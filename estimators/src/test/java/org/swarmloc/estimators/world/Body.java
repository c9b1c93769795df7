package org.swarmloc.estimators.world;

import java.util.Random;
import org.swarmloc.protocol.Measurement;

/** Where a node of a {@link World} really is, and how it moves. */
public final class Body {
  /** How a body moves. Those that move keep within about five metres of where they began. */
  public enum Gait {
    STILL(0),
    /** Wanders at 1 m/s and reports nothing of it. */
    WALKING(1),
    /** Wanders at 0.5 m/s and reports odometry. */
    DRIVING(0.5);

    private final double speed;

    Gait(double speed) {
      this.speed = speed;
    }
  }

  private static final double ROAMING_RADIUS = 4;
  private static final double TURN_RATE = 1;

  /** Odometry's errors: metres after one metre, and radians after one second. */
  private static final double DISTANCE_SIGMA = 0.05;

  private static final double TURN_SIGMA = 0.02;

  final Gait gait;
  private final double homeX;
  private final double homeY;
  private double x;
  private double y;
  private double heading;

  Body(Gait gait, double x, double y, double heading) {
    this.gait = gait;
    this.homeX = x;
    this.homeY = y;
    this.x = x;
    this.y = y;
    this.heading = heading;
  }

  public double x() {
    return x;
  }

  public double y() {
    return y;
  }

  public double heading() {
    return heading;
  }

  /** Moves, and returns what an odometer would make of it. */
  Measurement.Odometry move(double seconds, Random random) {
    double turn = 0.5 * Math.sqrt(seconds) * random.nextGaussian();
    if (Math.hypot(x - homeX, y - homeY) > ROAMING_RADIUS) {
      double home = Math.IEEEremainder(Math.atan2(homeY - y, homeX - x) - heading, 2 * Math.PI);
      turn += Math.copySign(Math.min(Math.abs(home), TURN_RATE * seconds), home);
    }
    double distance = gait.speed * seconds;
    x += distance * Math.cos(heading + turn / 2);
    y += distance * Math.sin(heading + turn / 2);
    heading += turn;
    return Measurement.Odometry.newBuilder()
        .setDistance(distance + DISTANCE_SIGMA * Math.sqrt(distance) * random.nextGaussian())
        .setTurn(turn + TURN_SIGMA * Math.sqrt(seconds) * random.nextGaussian())
        .build();
  }
}
