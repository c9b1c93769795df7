package org.swarmloc.estimators.fusion.cloud;

import java.util.List;
import java.util.random.RandomGenerator;
import org.swarmloc.estimators.maps.plan.Storey;

/** Moves particles between floors: by a barometer, or else by chance, mostly on stairs. */
final class FloorChanges {
  /** For each second: the chance of a change of floor on stairs, and where none are drawn. */
  private static final double ON_STAIRS = 0.1;

  private static final double UNDRAWN = 0.005;

  /** The same away from the stairs that are drawn, as in a lift that the plan lacks. */
  private static final double ELSEWHERE = 0.0005;

  /** What is left of those chances while a barometer reports no climb. */
  private static final double UNFELT = 0.02;

  /** In m² for each metre climbed: the barometer's error, and that of the floors' elevations. */
  private static final double RISE_VARIANCE = 0.1;

  /** In seconds: a climb that reached no other floor is forgotten. */
  private static final double RISE_MEMORY = 60;

  /** The logarithm of the chance that a climb is made away from the stairs. */
  private static final double OFF_STAIRS = Math.log(0.03);

  private FloorChanges() {}

  /**
   * @param sounded whether a barometer would have told of a climb
   */
  static void chance(
      Particles p, MotionLimits ground, double seconds, boolean sounded, RandomGenerator random) {
    List<Integer> floors = ground.plan().floors();
    if (floors.size() < 2) {
      return;
    }
    float kept = (float) Math.exp(-seconds / RISE_MEMORY);
    for (int i = 0; i < Particles.COUNT; i++) {
      p.rise[i] *= kept;
      int next = ground.plan().next(p.floor(i), random.nextBoolean());
      Storey storey = ground.plan().on(p.floor(i));
      double rate =
          !storey.hasStairs()
              ? UNDRAWN
              : storey.leadsTo(next, p.x(i), p.y(i)) ? ON_STAIRS : ELSEWHERE;
      if (random.nextDouble() < rate * seconds * (sounded ? UNFELT : 1)) {
        p.floor[i] = next;
      }
    }
  }

  static void climb(Particles p, MotionLimits ground, double metres, RandomGenerator random) {
    double spread = Math.sqrt(RISE_VARIANCE * Math.abs(metres));
    for (int i = 0; i < Particles.COUNT; i++) {
      p.rise[i] += (float) (metres + spread * random.nextGaussian());
      int floor = p.floor(i);
      int next = ground.plan().reached(floor, p.rise[i]);
      if (next != floor) {
        Storey storey = ground.plan().on(floor);
        if (storey.hasStairs() && !storey.leadsTo(next, p.x(i), p.y(i))) {
          p.weigh(i, OFF_STAIRS);
        }
        p.floor[i] = next;
        p.rise[i] -= (float) (ground.site().elevation(next) - ground.site().elevation(floor));
      }
    }
  }
}
