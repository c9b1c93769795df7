package org.swarmloc.gateway.storage;

import com.google.protobuf.ByteString;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.text.Ids;

/** All shelves of blobs, behind one queue that holds only the latest value of each name. */
final class BlobQueue implements WriteQueue {
  /** The memory that queued values may take. Beyond it a value is dropped and counted. */
  private static final long CAPACITY_BYTES =
      Math.min(128L << 20, Runtime.getRuntime().maxMemory() / 8);

  private static final long BATCH_BYTES = 2L << 20;

  /** What a queued change takes besides its value. */
  private static final int OVERHEAD_BYTES = 200;

  private record Key(String shelf, String name) {}

  private record Change(Key key, Optional<ByteString> value) {
    long bytes() {
      return OVERHEAD_BYTES + (long) value.map(ByteString::size).orElse(0);
    }
  }

  private final Database database;
  private final StorageHealth health;
  private final Map<Key, Change> queue = new LinkedHashMap<>();
  private long queuedBytes;

  BlobQueue(Database database, StorageHealth health) {
    this.database = database;
    this.health = health;
  }

  Blobs shelf(String name) {
    return new Shelf(name);
  }

  private synchronized void add(Change change) {
    Change before = queue.get(change.key());
    long growth = change.bytes() - (before == null ? 0 : before.bytes());
    if (queuedBytes + growth > CAPACITY_BYTES) {
      health.drop();
      return;
    }
    queuedBytes += growth;
    queue.put(change.key(), change);
  }

  @Override
  public synchronized int waiting() {
    return queue.size();
  }

  @Override
  public int writeBatch() {
    List<Change> batch = nextBatch();
    database.bulk().write(sql -> write(sql, batch));
    written(batch);
    return batch.size();
  }

  private synchronized List<Change> nextBatch() {
    List<Change> batch = new ArrayList<>();
    long bytes = 0;
    for (Change change : queue.values()) {
      batch.add(change);
      bytes += change.bytes();
      if (batch.size() == BATCH || bytes >= BATCH_BYTES) {
        break;
      }
    }
    // In one order, so that two members seldom lock each other out.
    batch.sort(Comparator.comparing(change -> change.key().name()));
    return batch;
  }

  /** A value that changed meanwhile goes to the back, so that a busy name starves no other. */
  private synchronized void written(List<Change> batch) {
    for (Change change : batch) {
      Change latest = Objects.requireNonNull(queue.remove(change.key()));
      if (latest.equals(change)) {
        queuedBytes -= change.bytes();
      } else {
        queue.put(latest.key(), latest);
      }
    }
  }

  private static void write(Sql sql, List<Change> batch) throws SQLException {
    sql.updateEach(
        "INSERT INTO blobs (shelf, name, body) VALUES (?, ?, ?)"
            + " ON CONFLICT (shelf, name) DO UPDATE SET body = excluded.body",
        batch.stream().filter(it -> it.value().isPresent()).toList(),
        it -> List.of(it.key().shelf(), it.key().name(), it.value().orElseThrow()));
    sql.updateEach(
        "DELETE FROM blobs WHERE shelf = ? AND name = ?",
        batch.stream().filter(it -> it.value().isEmpty()).toList(),
        it -> List.of(it.key().shelf(), it.key().name()));
  }

  private synchronized List<Change> queuedOn(String shelf) {
    return queue.values().stream().filter(it -> it.key().shelf().equals(shelf)).toList();
  }

  private synchronized @Nullable Change queued(Key key) {
    return queue.get(key);
  }

  private final class Shelf implements Blobs {
    private final String shelf;

    Shelf(String shelf) {
      this.shelf = shelf;
    }

    @Override
    public void put(String name, ByteString value) {
      if (value.size() > MAX_BYTES) {
        throw new IllegalArgumentException(
            Ids.quote(name) + " has " + value.size() + " bytes; the limit is " + MAX_BYTES);
      }
      add(new Change(new Key(shelf, name), Optional.of(value)));
    }

    @Override
    public void delete(String name) {
      add(new Change(new Key(shelf, name), Optional.empty()));
    }

    @Override
    public Map<String, ByteString> loadAll() {
      List<Change> queued = queuedOn(shelf);
      Map<String, ByteString> all = new HashMap<>();
      database
          .list(
              "SELECT name, body FROM blobs WHERE shelf = ?",
              row -> Map.entry(row.getString(1), ByteString.copyFrom(row.getBytes(2))),
              shelf)
          .forEach(it -> all.put(it.getKey(), it.getValue()));
      for (Change change : queued) {
        all.remove(change.key().name());
        change.value().ifPresent(value -> all.put(change.key().name(), value));
      }
      return all;
    }

    @Override
    public Optional<ByteString> load(String name) {
      Change change = queued(new Key(shelf, name));
      return change != null
          ? change.value()
          : database.first(
              "SELECT body FROM blobs WHERE shelf = ? AND name = ?",
              row -> ByteString.copyFrom(row.getBytes(1)),
              shelf,
              name);
    }
  }
}
