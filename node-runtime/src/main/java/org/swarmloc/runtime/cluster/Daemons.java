package org.swarmloc.runtime.cluster;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Threads that do not keep the JVM alive, and go on whatever the actor system does. */
public final class Daemons {
  private static final Logger LOG = LoggerFactory.getLogger(Daemons.class);

  /** Longer than a round that stops one actor system and starts another. */
  private static final long STOP_SECONDS = 30;

  private Daemons() {}

  static ThreadFactory named(String name) {
    return work -> {
      var thread = new Thread(work, name);
      thread.setDaemon(true);
      return thread;
    };
  }

  /**
   * Runs a round again and again, with a rest between, even if one fails.
   *
   * @return what stops it, once the round in hand is over
   */
  public static Runnable repeat(String name, Duration rest, Runnable round) {
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(named(name));
    Runnable guarded =
        () -> {
          try {
            round.run();
          } catch (RuntimeException e) {
            LOG.error("A round of {} failed", name, e);
          }
        };
    var unused = timer.scheduleWithFixedDelay(guarded, 0, rest.toNanos(), TimeUnit.NANOSECONDS);
    return () -> {
      timer.shutdown();
      try {
        timer.awaitTermination(STOP_SECONDS, TimeUnit.SECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    };
  }

  /** Runs tasks in turn, on a thread that ends when there are none. */
  public static Executor onDemand(String name) {
    return new ThreadPoolExecutor(
        0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), named(name));
  }
}
