package org.swarmloc.estimators.fusion.cloud;

import java.util.random.RandomGenerator;
import org.swarmloc.estimators.maps.plan.Storey;

/**
 * Moves particles while no sensor measures motion. Each has a pace of its own, which changes now
 * and then, so the pace that fits the node is the one that survives.
 */
final class CloudFreeMotion {
  /** Shares of a kind's speed: at rest, pottering, strolling, and under way. */
  private static final float[] PACES = {0.03f, 0.15f, 0.4f, 1};

  private static final double MEAN_SQUARED_PACE = 0.3;

  /** In seconds: how long a pace lasts. */
  private static final double PACE_MEMORY = 15;

  /** A course lasts this many times as long as a velocity does on average, but for sharp turns. */
  private static final double STEADINESS = 5;

  /** In seconds, between sharp turns. */
  private static final double TURN_MEMORY = 12;

  /** The chance that a move is possible though the plan forbids it. */
  private static final double LEAK = 0.005;

  /**
   * In seconds: a longer move would cut corners. A long gap gets longer moves, to bound its cost.
   */
  private static final double LONGEST_MOVE = 1;

  private static final int MAX_MOVES = 30;

  /** In m²/s on each axis: what a standing person sways and shuffles. */
  private static final double FIDGET = 0.005;

  /**
   * In seconds: a random walk with moves of this length is added. A map's error stays the same at
   * one spot, and particles that could stay there too would grow sure of a wrong place, and leave
   * it late.
   */
  private static final double JINK = 1.5;

  /** In m/s. A map's errors are no smaller for a slow node, so it jinks as a walker does. */
  private static final double WALKER = 1;

  /** For a thing that rests between moves: how long a pace lasts, and the share of time at rest. */
  private static final double REST_MEMORY = 120;

  private static final double AT_REST = 0.9;

  private CloudFreeMotion() {}

  /** The variance on each axis of the displacement in some seconds, from a present mean pace. */
  static double wander(MotionLimits ground, double weakness, double pace, double seconds) {
    if (ground.rests()) {
      return ground.wander(seconds) * pace * pace;
    }
    double changed = -Math.expm1(-seconds / (2 * PACE_MEMORY));
    return ground.wander(seconds) * ((1 - changed) * pace * pace + changed * MEAN_SQUARED_PACE)
        + jinking(ground, weakness) * seconds;
  }

  /** In m²/s on each axis. Twice as much on a map that is a guess, whose errors are larger. */
  private static double jinking(MotionLimits ground, double weakness) {
    double speed = Math.max(WALKER, ground.speed());
    return speed * speed * JINK * (1 + weakness);
  }

  static void roam(
      Particles p, MotionLimits ground, double weakness, double seconds, RandomGenerator random) {
    int moves = (int) Math.min(MAX_MOVES, Math.ceil(seconds / LONGEST_MOVE));
    double each = seconds / moves;
    double decay = Math.exp(-each / (STEADINESS * ground.memory()));
    double kick = ground.speed() * Math.sqrt(1 - decay * decay);
    double change = -Math.expm1(-each / (ground.rests() ? REST_MEMORY : PACE_MEMORY));
    double turn = -Math.expm1(-each / TURN_MEMORY);
    double jink = Math.sqrt(jinking(ground, weakness) * each);
    double reach = Math.min(each, Math.sqrt(2 * ground.memory() * each));
    for (int i = 0; i < Particles.COUNT; i++) {
      Storey storey = ground.plan().on(p.floor(i));
      for (int move = 0; move < moves; move++) {
        double draw = random.nextDouble();
        if (draw < change) {
          setOff(p, i, ground, random);
        } else if (draw > 1 - turn) {
          double angle = random.nextDouble(-Math.PI, Math.PI);
          veer(p, i, Math.cos(angle), Math.sin(angle));
        }
        p.vx[i] = (float) (decay * p.vx[i] + kick * p.pace[i] * random.nextGaussian());
        p.vy[i] = (float) (decay * p.vy[i] + kick * p.pace[i] * random.nextGaussian());
        double spread = ground.rests() ? jink * p.pace[i] : jink;
        double dx = reach * p.vx[i] + spread * random.nextGaussian();
        double dy = reach * p.vy[i] + spread * random.nextGaussian();
        if (!shift(p, i, storey, dx, dy, random)) {
          glance(p, i, storey, dx, dy, random);
        }
      }
    }
  }

  /** Draws a pace, and a velocity at that pace. */
  static void setOff(Particles p, int i, MotionLimits ground, RandomGenerator random) {
    p.pace[i] =
        ground.rests() && random.nextDouble() < AT_REST
            ? PACES[0]
            : PACES[random.nextInt(PACES.length)];
    p.vx[i] = (float) (ground.speed() * p.pace[i] * random.nextGaussian());
    p.vy[i] = (float) (ground.speed() * p.pace[i] * random.nextGaussian());
  }

  /** For a node whose sensors would have told of any walking. */
  static void stand(Particles p, MotionLimits ground, double seconds, RandomGenerator random) {
    double spread = Math.sqrt(FIDGET * seconds);
    for (int i = 0; i < Particles.COUNT; i++) {
      Storey storey = ground.plan().on(p.floor(i));
      shift(p, i, storey, spread * random.nextGaussian(), spread * random.nextGaussian(), random);
    }
  }

  /** A blocked particle tries a turn to one side, as along a corridor, and else turns back. */
  private static void glance(
      Particles p, int i, Storey storey, double dx, double dy, RandomGenerator random) {
    double turn = random.nextGaussian();
    double cos = Math.cos(turn);
    double sin = Math.sin(turn);
    if (!shift(p, i, storey, cos * dx - sin * dy, sin * dx + cos * dy, random)) {
      cos = -1;
      sin = 0;
    }
    veer(p, i, cos, sin);
  }

  private static void veer(Particles p, int i, double cos, double sin) {
    double vx = p.vx[i];
    p.vx[i] = (float) (cos * vx - sin * p.vy[i]);
    p.vy[i] = (float) (sin * vx + cos * p.vy[i]);
  }

  private static boolean shift(
      Particles p, int i, Storey storey, double dx, double dy, RandomGenerator random) {
    double x = p.x(i);
    double y = p.y(i);
    if (storey.bars(x, y, x + dx, y + dy) && random.nextDouble() > LEAK) {
      return false;
    }
    p.put(i, x + dx, y + dy);
    return true;
  }
}
