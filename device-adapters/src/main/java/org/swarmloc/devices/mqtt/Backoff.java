package org.swarmloc.devices.mqtt;

import java.util.concurrent.ThreadLocalRandom;

/** How long to wait before trying a link again. */
public final class Backoff {
  private static final long FIRST_MILLIS = 250;

  /** A device that is plugged in again is back within this time. */
  private static final long LONGEST_MILLIS = 5000;

  private Backoff() {}

  /** It doubles with each failure in a row, and is spread so that links do not retry as one. */
  public static long millisAfter(int failures) {
    long ceiling = (long) Math.min(LONGEST_MILLIS, Math.scalb((double) FIRST_MILLIS, failures));
    return ThreadLocalRandom.current().nextLong(ceiling / 2, ceiling + 1);
  }
}
