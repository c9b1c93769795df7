package org.swarmloc.estimators.motion.deadreckoning;

import org.swarmloc.estimators.motion.deadreckoning.state.SavedBounce;

/** Finds steps in the size of the acceleration: each is a trough, then a crest. */
final class Bounce {
  /** In seconds, of each of two low-pass stages. They pass a cadence of 3 Hz, and no jolts. */
  private static final double SMOOTHING = 0.05;

  private static final double GRAVITY_MEMORY = 2;
  private static final double STANDARD_GRAVITY = 9.81;

  /** In m/s² about gravity: more than a hand's tremor, less than a slow walk. */
  private static final double CREST = 0.5;

  private static final double TROUGH = -0.25;

  /** In seconds: nobody steps faster. */
  private static final double SHORTEST_PERIOD = 0.28;

  /** Weinberg's rule: an adult's step in metres is about this times the swing's fourth root. */
  private static final double WEINBERG = 0.42;

  /** In m/s². A smaller swing is a shuffle, which the rule overrates. */
  private static final double SHUFFLE = 2.5;

  /** The device is at rest while its acceleration has varied by less than this, in m/s². */
  private static final double QUIET = 0.3;

  private static final double ENERGY_MEMORY = 0.3;

  private double once;
  private double twice;
  private double gravity;
  private double trough;
  private double crest;
  private double energy;
  private double stepped;

  Bounce(SavedBounce saved) {
    once = saved.getOnce();
    twice = saved.getTwice();
    gravity = saved.getGravity();
    trough = saved.getTrough();
    crest = saved.getCrest();
    energy = saved.getEnergy();
    stepped = saved.hasStepped() ? saved.getStepped() : Double.NEGATIVE_INFINITY;
  }

  SavedBounce save() {
    return SavedBounce.newBuilder()
        .setOnce(once)
        .setTwice(twice)
        .setGravity(gravity)
        .setTrough(trough)
        .setCrest(crest)
        .setEnergy(energy)
        .setStepped(stepped)
        .build();
  }

  /** The length of the step that this sample ends, in metres; zero if it ends none. */
  double take(double time, double seconds, double acceleration) {
    once += (acceleration - STANDARD_GRAVITY - once) * share(seconds, SMOOTHING);
    twice += (once - twice) * share(seconds, SMOOTHING);
    gravity += (twice - gravity) * share(seconds, GRAVITY_MEMORY);
    double bounce = twice - gravity;
    energy += (bounce * bounce - energy) * share(seconds, ENERGY_MEMORY);
    if (crest == 0) {
      trough = Math.min(trough, bounce);
      crest = bounce > CREST && trough < TROUGH ? bounce : 0;
      return 0;
    }
    crest = Math.max(crest, bounce);
    if (bounce > 0) {
      return 0;
    }
    double swing = crest - trough;
    crest = 0;
    trough = 0;
    if (time - stepped < SHORTEST_PERIOD) {
      return 0;
    }
    stepped = time;
    return WEINBERG * Math.sqrt(Math.sqrt(swing)) * Math.min(1, swing / SHUFFLE);
  }

  boolean quiet() {
    return energy < QUIET * QUIET;
  }

  private static double share(double seconds, double memory) {
    return -Math.expm1(-seconds / memory);
  }
}
