package org.swarmloc.gateway.storage;

import com.google.protobuf.InvalidProtocolBufferException;
import java.security.SecureRandom;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.swarmloc.protocol.Measurement;

/**
 * The rows that a server took, kept so that an incident can be replayed.
 *
 * <p>Each batch is written at once as a small block. Once a full block's worth has come, one large
 * block replaces those. The table {@code measurements} holds only what release 1 left there.
 */
public final class Measurements {
  /** The run and the arrival keep rows of equal time in order, and make a second write harmless. */
  private record Numbered(double time, long run, long arrival, Measurement row) {}

  private record BlockKey(long run, double period) {}

  private static final Comparator<Numbered> ORDER =
      Comparator.comparingDouble(Numbered::time)
          .thenComparingLong(Numbered::run)
          .thenComparingLong(Numbered::arrival);

  /** Small blocks are merged once their rows take this much memory, however few they are. */
  private static final long MERGE_BYTES = 2 << 20;

  private final Database database;
  private final StorageHealth health;
  private final RowQueue<Numbered> queue;
  private final long run = new SecureRandom().nextLong();
  private long arrivals;

  /** The rows of the small blocks. Only the one who writes the queue touches them. */
  private List<Numbered> unmerged = List.of();

  Measurements(Database database, StorageHealth health) {
    this.database = database;
    this.health = health;
    this.queue = new RowQueue<>(health, it -> it.row().getSerializedSize(), this::write);
  }

  /** Queues a row that is dated by the server's clock. */
  public synchronized void record(Measurement row) {
    if (Double.isFinite(row.getTime())) {
      queue.add(new Numbered(row.getTime(), run, ++arrivals, row));
    } else {
      health.drop();
    }
  }

  /** In time order, both ends included. Rows of one time and server stay as they came. */
  public Iterator<Measurement> between(double from, double to) {
    var start = new Numbered(from, Long.MIN_VALUE, 0, Measurement.getDefaultInstance());
    Pages<Numbered> pages =
        Pages.after(last -> database.reads().snapshot(sql -> page(sql, last.orElse(start), to)));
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

  /** Blocks may overlap, so they are read until one begins after the page's last row. */
  private static List<Numbered> page(Sql sql, Numbered after, double to) throws SQLException {
    var page = new TreeSet<>(ORDER);
    page.addAll(
        sql.list(
            "SELECT time, run, arrival, body FROM measurements"
                + " WHERE (time, run, arrival) > (?, ?, ?) AND time <= ?"
                + " ORDER BY time, run, arrival LIMIT ?",
            Measurements::readLoose,
            after.time(),
            after.run(),
            after.arrival(),
            to,
            Pages.SIZE));
    sql.scan(
        "SELECT first_time, run, body FROM measurement_blocks"
            + " WHERE first_time >= ? AND first_time <= ? AND last_time >= ? ORDER BY first_time",
        result -> {
          if (page.size() == Pages.SIZE && result.getDouble(1) > page.last().time()) {
            return false;
          }
          RowBlock block = RowBlock.of(result.getBytes(3));
          for (int i = 0; i < block.size(); i++) {
            Measurement row = Measurement.parseFrom(block.bytes(i));
            var numbered = new Numbered(row.getTime(), result.getLong(2), block.label(i), row);
            if (ORDER.compare(numbered, after) > 0 && row.getTime() <= to) {
              page.add(numbered);
              if (page.size() > Pages.SIZE) {
                page.pollLast();
              }
            }
          }
          return true;
        },
        RowBlock.periodOf(after.time()),
        to,
        after.time());
    return List.copyOf(page);
  }

  RowQueue<?> queue() {
    return queue;
  }

  /** Packs one batch of the rows of release 1, and says whether there may be more. */
  boolean packOld() {
    if (database.first("SELECT 1 FROM measurements LIMIT 1", row -> true).isEmpty()) {
      return false;
    }
    String oldest =
        "DELETE FROM measurements WHERE (time, run, arrival) IN (SELECT time, run, arrival"
            + " FROM measurements ORDER BY time LIMIT ?) RETURNING time, run, arrival, body";
    database
        .bulk()
        .write(sql -> insert(sql, sql.list(oldest, Measurements::readLoose, WriteQueue.BATCH)));
    return true;
  }

  private void write(List<Numbered> batch) {
    List<Numbered> all = Stream.concat(unmerged.stream(), batch.stream()).toList();
    boolean merge =
        all.size() >= WriteQueue.BATCH
            || all.stream().mapToLong(it -> it.row().getSerializedSize()).sum() >= MERGE_BYTES;
    List<Numbered> rows = merge ? all : batch;
    database
        .bulk()
        .write(
            sql -> {
              // This also removes what an attempt wrote that only seemed to fail.
              sql.update(
                  "DELETE FROM measurement_blocks WHERE run = ? AND arrival >= ?",
                  run,
                  rows.get(0).arrival());
              insert(sql, rows);
            });
    unmerged = merge ? List.of() : all;
  }

  private static void insert(Sql sql, List<Numbered> rows) throws SQLException {
    Map<BlockKey, List<Numbered>> blocks = new LinkedHashMap<>();
    for (Numbered row : rows) {
      var key = new BlockKey(row.run(), RowBlock.periodOf(row.time()));
      blocks.computeIfAbsent(key, absent -> new ArrayList<>()).add(row);
    }
    sql.updateEach(
        "INSERT INTO measurement_blocks (run, arrival, first_time, last_time, body)"
            + " VALUES (?, ?, ?, ?, ?)",
        blocks.values(),
        Measurements::blockValues);
  }

  private static List<?> blockValues(List<Numbered> rows) {
    rows.sort(Comparator.comparingLong(Numbered::arrival));
    var block = new RowBlockWriter();
    rows.forEach(it -> block.add(it.arrival(), it.row()));
    var times = rows.stream().mapToDouble(Numbered::time).summaryStatistics();
    Numbered first = rows.get(0);
    return List.of(first.run(), first.arrival(), times.getMin(), times.getMax(), block.finish());
  }

  private static Numbered readLoose(ResultSet row)
      throws SQLException, InvalidProtocolBufferException {
    return new Numbered(
        row.getDouble(1), row.getLong(2), row.getLong(3), Measurement.parseFrom(row.getBytes(4)));
  }
}
