package org.swarmloc.estimators.cellular;

import java.util.List;
import java.util.random.RandomGenerator;
import org.swarmloc.estimators.cells.Gait;
import org.swarmloc.estimators.site.NodeKind;

/** The gaits of a kind of node, each as often as it is likely, and how long one lasts. */
record Habits(List<Gait> gaits) {
  /** In seconds: a trip, or a stay, goes on for about this long. */
  private static final double SPELL = 600;

  static Habits of(NodeKind kind) {
    return new Habits(
        kind == NodeKind.VEHICLE
            ? List.of(Gait.REST, Gait.DRIVE, Gait.DRIVE)
            : List.of(Gait.REST, Gait.WALK, Gait.WALK, Gait.CYCLE, Gait.DRIVE, Gait.DRIVE));
  }

  Gait any(RandomGenerator random) {
    return gaits.get(random.nextInt(gaits.size()));
  }

  /** One that allows a speed, in m/s. */
  Gait at(double speed, RandomGenerator random) {
    Gait gait = any(random);
    return gait.speed() >= speed ? gait : Gait.DRIVE;
  }

  /** The chance that a spell ends in so many seconds. */
  static double change(double seconds) {
    return -Math.expm1(-seconds / SPELL);
  }
}
