package org.swarmloc.gateway.storage;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/** A bounded queue of rows. When it is full, the oldest row makes room. */
final class RowQueue<T> implements WriteQueue {
  /** Some 30 MB, or about a minute of 2,000 nodes at 2 Hz. */
  static final int CAPACITY = 200_000;

  private final StorageHealth health;
  private final Consumer<List<T>> writer;
  private final Deque<T> queue = new ArrayDeque<>();
  private final List<T> batch = new ArrayList<>();

  RowQueue(StorageHealth health, Consumer<List<T>> writer) {
    this.health = health;
    this.writer = writer;
  }

  synchronized void add(T row) {
    if (queue.size() == CAPACITY) {
      queue.remove();
      health.drop();
    }
    queue.add(row);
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
    }
    return rows.size();
  }

  private synchronized List<T> fillBatch() {
    while (batch.size() < BATCH && !queue.isEmpty()) {
      batch.add(queue.remove());
    }
    return List.copyOf(batch);
  }
}
