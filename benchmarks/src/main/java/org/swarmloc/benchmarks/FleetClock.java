package org.swarmloc.benchmarks;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A server's clock that moves as rows are sent. Each node then reports at the same rate, and each
 * row brings the same share of statuses and checkpoints, however fast the machine is.
 */
final class FleetClock extends Clock {
  /** Rows a second from each node. */
  static final double RATE = 2;

  private final AtomicLong micros = new AtomicLong(1000 * System.currentTimeMillis());

  /** Gives the new time, in Unix seconds. */
  double advance(double seconds) {
    return micros.addAndGet(Math.round(1e6 * seconds)) / 1e6;
  }

  @Override
  public Instant instant() {
    return Instant.ofEpochSecond(0, 1000 * micros.get());
  }

  @Override
  public ZoneId getZone() {
    return ZoneOffset.UTC;
  }

  @Override
  public Clock withZone(ZoneId zone) {
    throw new UnsupportedOperationException("a server's clock has no zone");
  }
}
