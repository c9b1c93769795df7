package org.swarmloc.benchmarks;

import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * A reading of this process's clocks, or the difference of two, in seconds.
 *
 * @param processor of all its threads, the collector's and the compiler's too
 */
record Usage(double wall, double processor) {
  static final double MIB = 1 << 20;

  /** In seconds: a benchmark that waits longer for anything has failed. */
  private static final double PATIENCE = 120;

  static Usage now() {
    var system =
        (com.sun.management.OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    return new Usage(System.nanoTime() / 1e9, system.getProcessCpuTime() / 1e9);
  }

  /** What has been used since this reading. */
  Usage since() {
    Usage now = now();
    return new Usage(now.wall - wall, now.processor - processor);
  }

  /** The bytes that are in use after a full collection. */
  static long liveHeap() {
    var memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed();
  }

  static void await(String what, BooleanSupplier done) {
    long start = System.nanoTime();
    while (!done.getAsBoolean()) {
      if (System.nanoTime() - start > PATIENCE * 1e9) {
        throw new IllegalStateException("gave up waiting for " + what);
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
    }
  }

  /** Returns at that time by {@link Fleet#now}, or at once if it has passed. */
  static void sleepUntil(double time) {
    while (Fleet.now() < time) {
      LockSupport.parkNanos((long) ((time - Fleet.now()) * 1e9));
    }
  }
}
