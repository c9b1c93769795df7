package org.swarmloc.gateway;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.swarmloc.gateway.situation.ServerFaults;

/**
 * Work that is done over and over. Each piece has a thread, so one that waits holds up no other.
 */
final class PeriodicTasks implements AutoCloseable {
  private static final Duration PERIOD = Duration.ofMillis(500);
  private static final long CLOSE_SECONDS = 3;

  private final ScheduledExecutorService timer;

  PeriodicTasks(ServerFaults faults, List<Runnable> tasks) {
    this(faults, PERIOD, tasks);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // a task reports its own failure
  PeriodicTasks(ServerFaults faults, Duration period, List<Runnable> tasks) {
    timer = Executors.newScheduledThreadPool(tasks.size());
    for (Runnable task : tasks) {
      timer.scheduleWithFixedDelay(
          () -> run(task, faults), period.toMillis(), period.toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  private static void run(Runnable task, ServerFaults faults) {
    try {
      task.run();
    } catch (RuntimeException e) {
      faults.report("bug", "regular work failed on an internal error; the log has the cause", e);
    }
  }

  @Override
  public void close() {
    timer.shutdown();
    try {
      timer.awaitTermination(CLOSE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
