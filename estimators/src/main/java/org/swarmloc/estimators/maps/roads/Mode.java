package org.swarmloc.estimators.maps.roads;

import java.util.Locale;

/** A way to travel. */
public enum Mode {
  FOOT(10, 8),
  BICYCLE(40, 22),
  CAR(Double.POSITIVE_INFINITY, 70);

  private final double usualKmh;
  private final double topSpeed;

  Mode(double usualKmh, double topSpeed) {
    this.usualKmh = usualKmh;
    this.topSpeed = topSpeed;
  }

  /** From the 95th percentile of a trace's speeds, in m/s (Trogh, 5.3.2.3). */
  public static Mode atSpeed(double speed) {
    return speed < FOOT.usualKmh / 3.6 ? FOOT : speed < BICYCLE.usualKmh / 3.6 ? BICYCLE : CAR;
  }

  /** In m/s: a sprint, a steep descent, an open motorway. */
  public double topSpeed() {
    return topSpeed;
  }

  /** As users write it. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
