package org.swarmloc.gateway.storage;

import com.google.protobuf.ByteString;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.swarmloc.protocol.text.Ids;

/**
 * The records of one kind, such as orders: bytes by key, each with a revision and a time. Of two
 * with one key, the higher revision stays. Members that share a database share its records.
 */
public final class Records {
  /** The most that a body may have, in bytes. */
  public static final int MAX_BYTES = 1 << 20;

  /** The most characters in a key. PostgreSQL cannot index one of over about 2,700 bytes. */
  public static final int MAX_KEY = 600;

  /** One record. Its time is in Unix seconds. */
  public record Entry(String key, long revision, double time, ByteString body) {
    public Entry {
      if (!Double.isFinite(time) || key.length() > MAX_KEY || body.size() > MAX_BYTES) {
        throw new IllegalArgumentException(
            "the record " + Ids.quote(key) + " has no time, or too long a key or body");
      }
    }
  }

  /** An entry on its way to the table. */
  record Row(String kind, boolean expires, Entry entry) {
    int size() {
      return entry.key().length() + entry.body().size();
    }

    List<?> values() {
      return List.of(kind, entry.key(), entry.revision(), entry.time(), expires, entry.body());
    }
  }

  private static final String SELECT =
      "SELECT name, revision, time, body FROM records WHERE kind = ? ";
  private static final String UPSERT =
      """
      INSERT INTO records (kind, name, revision, time, expires, body) VALUES (?, ?, ?, ?, ?, ?)
      ON CONFLICT (kind, name) DO UPDATE SET revision = excluded.revision, time = excluded.time,
        expires = excluded.expires, body = excluded.body
      WHERE excluded.revision > records.revision
      """;

  private final Database database;
  private final RowQueue<Row> queue;
  private final String kind;
  private final boolean expires;

  Records(Database database, RowQueue<Row> queue, String kind, boolean expires) {
    this.database = database;
    this.queue = queue;
    this.kind = kind;
    this.expires = expires;
  }

  /** The queue that all kinds share. */
  static RowQueue<Row> newQueue(Database database, StorageHealth health) {
    return new RowQueue<>(
        health,
        Row::size,
        rows -> database.bulk().write(sql -> sql.updateEach(UPSERT, rows, Row::values)));
  }

  /** On disk when it returns. False if the stored revision is as high, and so stays. */
  public boolean put(Entry entry) {
    return putAll(List.of(entry));
  }

  /** As {@link #put}, in one transaction. Says whether every one was newer than what was stored. */
  public boolean putAll(List<Entry> entries) {
    return database
        .durable()
        .transact(
            sql -> {
              int written = 0;
              for (Entry entry : entries) {
                written += sql.update(UPSERT, new Row(kind, expires, entry).values().toArray());
              }
              return written == entries.size();
            });
  }

  /** Never waits. The entry is written with the next batch, and no query sees it before. */
  public void queue(Entry entry) {
    queue.add(new Row(kind, expires, entry));
  }

  /** On disk when it returns. */
  public void delete(String key) {
    database
        .durable()
        .write(sql -> sql.update("DELETE FROM records WHERE kind = ? AND name = ?", kind, key));
  }

  public Optional<Entry> find(String key) {
    return database.first(SELECT + "AND name = ?", Records::read, kind, key);
  }

  /** In time order. For a kind of which there are few. */
  public List<Entry> all() {
    return database.list(SELECT + "ORDER BY time, name", Records::read, kind);
  }

  /** In time order, both ends included. */
  public Iterator<Entry> between(double from, double to) {
    return between("", from, to);
  }

  /** Those whose key begins with a prefix, in time order, both ends included. */
  public Iterator<Entry> between(String keyPrefix, double from, double to) {
    return Pages.after(
        last ->
            database.list(
                SELECT
                    + ("AND (time, name) " + (last.isEmpty() ? ">=" : ">") + " (?, ?)")
                    + " AND time <= ? AND substr(name, 1, ?) = ? ORDER BY time, name LIMIT ?",
                Records::read,
                kind,
                last.map(Entry::time).orElse(from),
                last.map(Entry::key).orElse(""),
                to,
                keyPrefix.codePointCount(0, keyPrefix.length()),
                keyPrefix,
                Pages.SIZE));
  }

  private static Entry read(ResultSet row) throws SQLException {
    return new Entry(
        row.getString(1), row.getLong(2), row.getDouble(3), ByteString.copyFrom(row.getBytes(4)));
  }
}
