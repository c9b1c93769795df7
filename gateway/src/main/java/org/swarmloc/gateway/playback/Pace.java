package org.swarmloc.gateway.playback;

import java.util.concurrent.TimeUnit;

/** Lays the times of a log or a simulation over the present, starting now. */
public final class Pace {
  private final long startNanos = System.nanoTime();
  private final double first;
  private final double shift;

  /** The moment {@code first} is now, which is {@code now} in Unix seconds. */
  public Pace(double first, double now) {
    this.first = first;
    this.shift = now - first;
  }

  /** What to add to a time to make it Unix seconds. */
  public double shift() {
    return shift;
  }

  /** Negative once the time has passed. */
  public double secondsUntil(double time) {
    return time - first - (System.nanoTime() - startNanos) / 1e9;
  }

  public void await(double time) throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    TimeUnit.NANOSECONDS.sleep((long) (secondsUntil(time) * 1e9));
  }
}
