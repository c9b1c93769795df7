package org.swarmloc.runtime.live;

import java.util.concurrent.atomic.AtomicLong;

/** Counts the rows that this member's entities take. Thread-safe. */
final class RowRate {
  private final AtomicLong taken = new AtomicLong();
  private long since = System.nanoTime();
  private volatile double rate;

  void add(int rows) {
    taken.addAndGet(rows);
  }

  /** Ends one period of counting and begins the next. */
  synchronized void sample() {
    long now = System.nanoTime();
    rate = taken.getAndSet(0) * 1e9 / Math.max(1, now - since);
    since = now;
  }

  double rowsPerSecond() {
    return rate;
  }
}
