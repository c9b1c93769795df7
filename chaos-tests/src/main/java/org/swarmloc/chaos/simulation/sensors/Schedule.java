package org.swarmloc.chaos.simulation.sensors;

import java.util.Random;
import org.swarmloc.chaos.simulation.world.World;

/** When a device next reports. Each has a phase of its own, as unsynchronised devices do. */
final class Schedule {
  private final double phase;
  private double last = Double.NaN;

  Schedule(Random random) {
    phase = random.nextDouble();
  }

  /** Whether a period, in seconds, has passed. If so, the next begins now. */
  boolean isDue(World world, double period) {
    if (Double.isNaN(last)) {
      last = world.time() - phase * period;
    }
    boolean due = world.time() - last > period - World.TICK_SECONDS / 2;
    if (due) {
      last = world.time();
    }
    return due;
  }
}
