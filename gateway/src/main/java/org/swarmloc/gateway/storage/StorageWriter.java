package org.swarmloc.gateway.storage;

import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.DoubleSupplier;
import org.slf4j.LoggerFactory;

/** The background thread that writes the queues, expires old rows and notices a dead database. */
final class StorageWriter implements AutoCloseable {
  /** The pause between rounds, and so about the most of a track that a crash can take. */
  private static final long ROUND_MILLIS = 100;

  /** The pause after a failure, so that a database in trouble is not hammered. */
  private static final long RETRY_MILLIS = 500;

  private static final long PROBE_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final long EXPIRY_NANOS = TimeUnit.SECONDS.toNanos(60);

  private static final List<Expiry> EXPIRIES =
      List.of(Tracks::expire, Measurements::expire, EventArchive::expire);

  private interface Expiry {
    boolean deleteSome(Sql sql, double before) throws SQLException;
  }

  private final Database database;
  private final StorageHealth health;
  private final Map<String, WriteQueue> queues;
  private final Duration retention;
  private final DoubleSupplier clock;
  private final CountDownLatch closing = new CountDownLatch(1);
  private final Thread thread = new Thread(this::work, "swarmloc-storage");
  private final Lock writing = new ReentrantLock(true);
  private long nextProbe = System.nanoTime();
  private long nextExpiry = System.nanoTime();

  StorageWriter(
      Database database,
      StorageHealth health,
      Map<String, WriteQueue> queues,
      Duration retention,
      DoubleSupplier clock) {
    this.database = database;
    this.health = health;
    this.queues = queues;
    this.retention = retention;
    this.clock = clock;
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

  /** One batch of each job, so that none starves another. Gives the pause that is due. */
  private long round() {
    boolean sound = true;
    boolean behind = false;
    for (var job : queues.entrySet()) {
      int waiting = job.getValue().waiting();
      try {
        behind |= writeBatch(job.getKey(), job.getValue()) < waiting;
      } catch (StorageException e) {
        sound = false;
      }
    }
    if (!retention.isZero() && System.nanoTime() - nextExpiry >= 0) {
      sound &= succeeds(() -> health.watch("retention", this::expire));
      behind |= System.nanoTime() - nextExpiry >= 0;
    }
    if (System.nanoTime() - nextProbe >= 0) {
      sound &= succeeds(() -> health.watch("probe", this::probe));
    }
    return sound ? (behind ? 0 : ROUND_MILLIS) : RETRY_MILLIS;
  }

  private void expire() {
    double before = clock.getAsDouble() - retention.toSeconds();
    boolean more = false;
    for (Expiry expiry : EXPIRIES) {
      more |= database.bulk().transact(sql -> expiry.deleteSome(sql, before));
    }
    nextExpiry = System.nanoTime() + (more ? 0 : EXPIRY_NANOS);
  }

  private void probe() {
    database.bulk().run(sql -> sql.any("SELECT 1 FROM swarmloc_schema"));
    nextProbe = System.nanoTime() + PROBE_NANOS;
  }

  /** Gives how many rows were written. */
  private int writeBatch(String job, WriteQueue queue) {
    writing.lock();
    try {
      var written = new AtomicInteger();
      if (queue.waiting() > 0) {
        health.watch(job, () -> written.set(queue.writeBatch()));
      }
      return written.get();
    } finally {
      writing.unlock();
    }
  }

  /** Writes what is queued now, however much more comes meanwhile. */
  void flush() {
    queues.forEach(
        (job, queue) -> {
          int left = queue.waiting();
          while (left > 0 && queue.waiting() > 0) {
            left -= writeBatch(job, queue);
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
