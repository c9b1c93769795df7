package org.swarmloc.gateway.storage;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/** A queue of rows that is bounded by the heap. When it is full, the oldest row makes room. */
final class RowQueue<T> implements WriteQueue {
  /** The memory that one queue may take: in a heap of 1 GiB, about 200,000 rows. */
  static final long CAPACITY_BYTES = Math.min(48L << 20, Runtime.getRuntime().maxMemory() / 12);

  /** What a row's objects take, besides its bytes. */
  static final int OVERHEAD_BYTES = 200;

  /** A batch of long rows ends here. */
  private static final long BATCH_BYTES = 2L << 20;

  private final StorageHealth health;
  private final ToIntFunction<T> size;
  private final Consumer<List<T>> writer;
  private final Deque<T> queue = new ArrayDeque<>();
  private final List<T> batch = new ArrayList<>();
  private long queuedBytes;
  private long batchBytes;

  RowQueue(StorageHealth health, ToIntFunction<T> size, Consumer<List<T>> writer) {
    this.health = health;
    this.size = size;
    this.writer = writer;
  }

  synchronized void add(T row) {
    queue.add(row);
    queuedBytes += bytesOf(row);
    while (queuedBytes > CAPACITY_BYTES) {
      queuedBytes -= bytesOf(queue.remove());
      health.drop();
    }
  }

  /** Whether so many more rows of the usual size leave it at most half full. An empty one will. */
  synchronized boolean hasRoomFor(int rows) {
    return queue.size() < BATCH || queuedBytes + (long) rows * OVERHEAD_BYTES <= CAPACITY_BYTES / 2;
  }

  @Override
  public synchronized int waiting() {
    return queue.size() + batch.size();
  }

  @Override
  public int writeBatch() {
    List<T> rows = fillBatch();
    writer.accept(rows);
    synchronized (this) {
      batch.clear();
      batchBytes = 0;
    }
    return rows.size();
  }

  private synchronized List<T> fillBatch() {
    while (batch.size() < BATCH && batchBytes < BATCH_BYTES && !queue.isEmpty()) {
      T row = queue.remove();
      queuedBytes -= bytesOf(row);
      batchBytes += bytesOf(row);
      batch.add(row);
    }
    return List.copyOf(batch);
  }

  private long bytesOf(T row) {
    return OVERHEAD_BYTES + (long) size.applyAsInt(row);
  }
}
