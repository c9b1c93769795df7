package org.swarmloc.gateway.alerts;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.gateway.storage.EventArchive;
import org.swarmloc.gateway.storage.LoggedEvent;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.protocol.Event;

/**
 * Numbers the changes of a log, tells the subscribers, and writes the changes in order on a thread
 * of its own. Memory is the queue: whatever lies after the last sequence written is still to do.
 * The log holds this object's lock around any step that must be atomic.
 */
final class EventWriter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EventLog.class);

  /** Changes in one transaction, which share one wait for the disk. */
  private static final int BATCH = 1000;

  private static final long RETRY_MILLIS = 250;

  private final EventArchive archive;
  private final RecentEvents recent;
  private final List<Consumer<LoggedEvent>> subscribers = new CopyOnWriteArrayList<>();
  private final NavigableMap<Long, List<CompletableFuture<Boolean>>> waiting = new TreeMap<>();
  private final Thread writer = new Thread(this::work, "swarmloc-events");
  private long head;
  private long written;
  private long writing;
  private boolean closed;

  EventWriter(EventArchive archive, RecentEvents recent, long head) {
    this.archive = archive;
    this.recent = recent;
    this.head = head;
    this.written = head;
  }

  void start() {
    writer.setDaemon(true);
    writer.start();
  }

  synchronized long head() {
    return head;
  }

  synchronized long written() {
    return written;
  }

  Runnable subscribe(Consumer<LoggedEvent> subscriber) {
    subscribers.add(subscriber);
    return () -> subscribers.remove(subscriber);
  }

  /** Adds an event, or a new state of one. A state that is not new changes nothing. */
  synchronized LoggedEvent append(Optional<LoggedEvent> before, Event event) {
    if (before.isPresent() && before.get().event().equals(event)) {
      return before.get();
    }
    head++;
    var entry = new LoggedEvent(before.map(LoggedEvent::first).orElse(head), head, event);
    before.ifPresent(overtaken -> passOn(overtaken.sequence(), entry.sequence()));
    recent.put(entry);
    for (int dropped = recent.trim(written); dropped > 0; dropped--) {
      archive.countDropped();
    }
    notifyAll();
    subscribers.forEach(subscriber -> tell(subscriber, entry));
    return entry;
  }

  /** A change that is overtaken before its turn reaches the disk only with the later one. */
  private void passOn(long from, long to) {
    List<CompletableFuture<Boolean>> waiters = from > writing ? waiting.remove(from) : null;
    if (waiters != null) {
      waiting.put(to, waiters);
    }
  }

  private void tell(Consumer<LoggedEvent> subscriber, LoggedEvent entry) {
    try {
      subscriber.accept(entry);
    } catch (RuntimeException e) {
      subscribers.remove(subscriber);
      LOG.error("A subscriber to events failed, and hears no more of them", e);
    }
  }

  synchronized CompletableFuture<Event> whenStored(LoggedEvent entry) {
    if (entry.sequence() <= written) {
      return CompletableFuture.completedFuture(entry.event());
    }
    if (closed) {
      return CompletableFuture.failedFuture(new StorageException("the server is stopping"));
    }
    var stored = new CompletableFuture<Boolean>();
    waiting.computeIfAbsent(entry.sequence(), sequence -> new ArrayList<>()).add(stored);
    return stored.thenApply(done -> entry.event());
  }

  private void work() {
    try {
      for (var batch = nextBatch(); !batch.isEmpty(); batch = nextBatch()) {
        try {
          archive.write(batch);
          stored(batch.get(batch.size() - 1).sequence()).forEach(it -> it.complete(true));
        } catch (StorageException e) {
          boolean last = isClosed();
          failed().forEach(it -> it.completeExceptionally(e));
          if (last) {
            LOG.error("Stopped with {} changes to events not stored", head() - written());
            return;
          }
          Thread.sleep(RETRY_MILLIS);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized List<LoggedEvent> nextBatch() throws InterruptedException {
    while (written == head && !closed) {
      wait();
    }
    List<LoggedEvent> batch = recent.after(written, BATCH);
    writing = batch.isEmpty() ? written : batch.get(batch.size() - 1).sequence();
    return batch;
  }

  private synchronized List<CompletableFuture<Boolean>> stored(long sequence) {
    written = sequence;
    recent.trim(written);
    return release(sequence);
  }

  private synchronized List<CompletableFuture<Boolean>> failed() {
    writing = written;
    return release(Long.MAX_VALUE);
  }

  private synchronized List<CompletableFuture<Boolean>> release(long upTo) {
    var due = waiting.headMap(upTo, true);
    List<CompletableFuture<Boolean>> futures = due.values().stream().flatMap(List::stream).toList();
    due.clear();
    return futures;
  }

  private synchronized boolean isClosed() {
    return closed;
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      notifyAll();
    }
    try {
      writer.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
