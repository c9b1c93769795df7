package org.swarmloc.gateway.storage;

import java.security.SecureRandom;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.swarmloc.protocol.Measurement;

/** The rows that a server took, kept so that an incident can be replayed. */
public final class Measurements {
  private record Numbered(double time, long run, long arrival, Measurement row) {}

  private final Database database;
  private final StorageHealth health;
  private final RowQueue<Numbered> queue;
  private final long run = new SecureRandom().nextLong();
  private final AtomicLong arrivals = new AtomicLong();

  Measurements(Database database, StorageHealth health) {
    this.database = database;
    this.health = health;
    this.queue = new RowQueue<>(health, rows -> database.bulk().write(sql -> write(sql, rows)));
  }

  /** Queues a row that is dated by the server's clock. */
  public void record(Measurement row) {
    if (Double.isFinite(row.getTime())) {
      queue.add(new Numbered(row.getTime(), run, arrivals.incrementAndGet(), row));
    } else {
      health.drop();
    }
  }

  /** In time order, both ends included. Rows of one time and server stay as they came. */
  public Iterator<Measurement> between(double from, double to) {
    var start = new Numbered(from, Long.MIN_VALUE, 0, Measurement.getDefaultInstance());
    Pages<Numbered> pages = Pages.after(last -> page(last.orElse(start), to));
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return pages.hasNext();
      }

      @Override
      public Measurement next() {
        return pages.next().row();
      }
    };
  }

  private List<Numbered> page(Numbered after, double to) {
    return database.list(
        "SELECT time, run, arrival, body FROM measurements"
            + " WHERE (time, run, arrival) > (?, ?, ?) AND time <= ?"
            + " ORDER BY time, run, arrival LIMIT ?",
        row ->
            new Numbered(
                row.getDouble(1),
                row.getLong(2),
                row.getLong(3),
                Measurement.parseFrom(row.getBytes(4))),
        after.time(),
        after.run(),
        after.arrival(),
        to,
        Pages.SIZE);
  }

  WriteQueue queue() {
    return queue;
  }

  /** Deletes one batch, and says whether there may be more. */
  static boolean expire(Sql sql, double before) throws SQLException {
    String oldest =
        "DELETE FROM measurements WHERE (time, run, arrival) IN"
            + " (SELECT time, run, arrival FROM measurements WHERE time < ? ORDER BY time LIMIT ?)";
    return sql.update(oldest, before, WriteQueue.BATCH) == WriteQueue.BATCH;
  }

  private static void write(Sql sql, List<Numbered> rows) throws SQLException {
    sql.updateEach(
        "INSERT INTO measurements (time, run, arrival, body) VALUES (?, ?, ?, ?)"
            + " ON CONFLICT DO NOTHING",
        rows,
        it -> List.of(it.time(), it.run(), it.arrival(), it.row().toByteString()));
  }
}
