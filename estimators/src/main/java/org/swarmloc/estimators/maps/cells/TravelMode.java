package org.swarmloc.estimators.maps.cells;

import org.swarmloc.estimators.maps.roads.Mode;

/** What a subscriber is doing. */
public enum TravelMode {
  /** For long, as at a desk or in a car park. A wait at a light is part of the other gaits. */
  REST(Mode.FOOT, 0),
  WALK(Mode.FOOT, 6),
  CYCLE(Mode.BICYCLE, 25),
  DRIVE(Mode.CAR, 60);

  final Mode mode;
  private final double kmh;

  TravelMode(Mode mode, double kmh) {
    this.mode = mode;
    this.kmh = kmh;
  }

  public static TravelMode of(Mode mode) {
    return switch (mode) {
      case FOOT -> WALK;
      case BICYCLE -> CYCLE;
      case CAR -> DRIVE;
    };
  }

  /** In m/s, with nothing in the way. On a road, a car's is the limit. */
  public double speed() {
    return kmh / 3.6;
  }
}
