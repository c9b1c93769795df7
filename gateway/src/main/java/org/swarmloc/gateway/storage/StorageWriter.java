package org.swarmloc.gateway.storage;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.slf4j.LoggerFactory;

/** The background thread that writes the queues, and does the database's regular work. */
final class StorageWriter implements AutoCloseable {
  /** The pause between rounds, and so about the most of a track that a crash can take. */
  private static final long ROUND_MILLIS = 100;

  /** The pause after a failure, so that a database in trouble is not hammered. */
  private static final long RETRY_MILLIS = 500;

  /** Regular work. Its step says whether there is more to do at once. */
  static final class Job {
    private final String name;
    private final Duration period;
    private final BooleanSupplier step;
    private long dueNanos = System.nanoTime();

    Job(String name, Duration period, BooleanSupplier step) {
      this.name = name;
      this.period = period;
      this.step = step;
    }

    private boolean isDue() {
      return System.nanoTime() - dueNanos >= 0;
    }

    private void run() {
      boolean more = step.getAsBoolean();
      dueNanos = System.nanoTime() + (more ? 0 : period.toNanos());
    }
  }

  private final StorageHealth health;
  private final Map<String, WriteQueue> queues;
  private final List<Job> jobs;
  private final CountDownLatch closing = new CountDownLatch(1);
  private final Thread thread = new Thread(this::work, "swarmloc-storage");
  private final Lock writing = new ReentrantLock(true);

  StorageWriter(StorageHealth health, Map<String, WriteQueue> queues, List<Job> jobs) {
    this.health = health;
    this.queues = queues;
    this.jobs = jobs;
  }

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  int waiting() {
    return queues.values().stream().mapToInt(WriteQueue::waiting).sum();
  }

  private void work() {
    try {
      long pause = 0;
      while (!closing.await(pause, TimeUnit.MILLISECONDS)) {
        pause = round();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** One batch of each queue and job, so that none starves another. Gives the pause that is due. */
  private long round() {
    boolean sound = true;
    boolean behind = false;
    for (var queue : queues.entrySet()) {
      int waiting = queue.getValue().waiting();
      try {
        behind |= writeBatch(queue.getKey(), queue.getValue()) < waiting;
      } catch (StorageException e) {
        sound = false;
      }
    }
    for (Job job : jobs) {
      if (job.isDue()) {
        sound &= succeeds(() -> health.watch(job.name, job::run));
        behind |= job.isDue();
      }
    }
    return sound ? (behind ? 0 : ROUND_MILLIS) : RETRY_MILLIS;
  }

  /** Gives how many rows were written. */
  private int writeBatch(String name, WriteQueue queue) {
    writing.lock();
    try {
      var written = new AtomicInteger();
      if (queue.waiting() > 0) {
        health.watch(name, () -> written.set(queue.writeBatch()));
      }
      return written.get();
    } finally {
      writing.unlock();
    }
  }

  /** Writes what is queued now, however much more comes meanwhile. */
  void flush() {
    queues.forEach(
        (name, queue) -> {
          int left = queue.waiting();
          while (left > 0 && queue.waiting() > 0) {
            left -= writeBatch(name, queue);
          }
        });
  }

  /** A failure has been reported already, as the store's fault. */
  private static boolean succeeds(Runnable job) {
    try {
      job.run();
      return true;
    } catch (StorageException e) {
      return false;
    }
  }

  @Override
  public void close() {
    closing.countDown();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (!succeeds(this::flush)) {
      LoggerFactory.getLogger(Store.class).error("Stopped with {} rows not stored", waiting());
    }
  }
}
