package org.swarmloc.estimators.sensors.cell;

import java.util.List;
import java.util.random.RandomGenerator;
import org.swarmloc.estimators.maps.cells.TravelMode;
import org.swarmloc.estimators.site.NodeKind;

/** The gaits of a kind of node, each as often as it is likely, and how long one lasts. */
record ModePrior(List<TravelMode> gaits) {
  /** In seconds: a trip, or a stay, goes on for about this long. */
  private static final double SPELL = 600;

  static ModePrior of(NodeKind kind) {
    return new ModePrior(
        kind == NodeKind.VEHICLE
            ? List.of(TravelMode.REST, TravelMode.DRIVE, TravelMode.DRIVE)
            : List.of(
                TravelMode.REST,
                TravelMode.WALK,
                TravelMode.WALK,
                TravelMode.CYCLE,
                TravelMode.DRIVE,
                TravelMode.DRIVE));
  }

  TravelMode any(RandomGenerator random) {
    return gaits.get(random.nextInt(gaits.size()));
  }

  /** One that allows a speed, in m/s. */
  TravelMode at(double speed, RandomGenerator random) {
    TravelMode gait = any(random);
    return gait.speed() >= speed ? gait : TravelMode.DRIVE;
  }

  /** The chance that a spell ends in so many seconds. */
  static double change(double seconds) {
    return -Math.expm1(-seconds / SPELL);
  }
}
