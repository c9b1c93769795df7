package org.swarmloc.gateway.storage;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Estimate;

/** Where each node has been. Spans include both their ends. */
public final class Tracks {
  /** The most steps in a thinned span. Each is a query. */
  public static final int MAX_STEPS = 200_000;

  /** From the first estimate to the last. */
  public record Span(double from, double to) {}

  private static final String COLUMNS =
      "e.node, e.time, e.x, e.y, e.floor, e.cov_xx, e.cov_xy, e.cov_yy, e.lat, e.lon, e.frame";

  private static final String UPSERT =
      """
      INSERT INTO estimates (node, time, x, y, floor, cov_xx, cov_xy, cov_yy, lat, lon, frame)
      VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
      ON CONFLICT (node, time) DO UPDATE SET x = excluded.x, y = excluded.y,
        floor = excluded.floor, cov_xx = excluded.cov_xx, cov_xy = excluded.cov_xy,
        cov_yy = excluded.cov_yy, lat = excluded.lat, lon = excluded.lon, frame = excluded.frame
      """;

  private static final String WIDEN =
      """
      INSERT INTO tracks (node, first_time, last_time) VALUES (?, ?, ?)
      ON CONFLICT (node) DO UPDATE SET
        first_time = CASE WHEN excluded.first_time < tracks.first_time
          THEN excluded.first_time ELSE tracks.first_time END,
        last_time = CASE WHEN excluded.last_time > tracks.last_time
          THEN excluded.last_time ELSE tracks.last_time END
      """;

  /** SQLite keeps the order of a cross join: for each track, one seek among its estimates. */
  private static final String OF_EACH_TRACK =
      "SELECT " + COLUMNS + " FROM tracks t CROSS JOIN estimates e WHERE e.node = t.node AND ";

  private final Database database;
  private final StorageHealth health;
  private final RowQueue<Estimate> queue;

  Tracks(Database database, StorageHealth health) {
    this.database = database;
    this.health = health;
    this.queue = new RowQueue<>(health, rows -> database.bulk().write(sql -> write(sql, rows)));
  }

  /** Queues an estimate, in any order of time. It replaces one of the same node and time. */
  public void record(Estimate it) {
    double sum = it.getTime() + it.getX() + it.getY();
    if (Double.isFinite(sum + it.getCovXx() + it.getCovXy() + it.getCovYy())) {
      queue.add(it);
    } else {
      health.drop();
    }
  }

  /** One node's estimates in time order. */
  public Iterator<Estimate> of(String node, double from, double to) {
    return Pages.after(
        last ->
            database.list(
                "SELECT "
                    + COLUMNS
                    + " FROM estimates e WHERE node = ? AND time >= ? AND time <= ?"
                    + " ORDER BY time LIMIT ?",
                Tracks::read,
                node,
                last.map(it -> Math.nextUp(it.getTime())).orElse(from),
                to,
                Pages.SIZE));
  }

  /**
   * Each node's last estimate in each step from the start of a span, step by step. The cost follows
   * the size of the answer, and not the number of estimates in the span.
   *
   * @throws BadInputException if there would be more than {@link #MAX_STEPS}
   */
  public Iterator<Estimate> thinned(double from, double to, double step) {
    if (!(step > 0 && Double.isFinite(step) && (to - from) / step <= MAX_STEPS)) {
      throw new BadInputException(
          "step", "must be positive, and cut the span into at most " + MAX_STEPS + " parts");
    }
    var done = new AtomicLong(-1);
    return new Pages<>(
        () -> {
          Optional<Double> next =
              database.first(
                  "SELECT time FROM estimates WHERE time >= ? AND time <= ? ORDER BY time LIMIT 1",
                  row -> row.getDouble(1),
                  from + (done.get() + 1) * step,
                  to);
          return next.map(
              time -> {
                // Rounding may put the quotient one step too far, so it starts one short.
                long index = Math.max(done.get() + 1, (long) ((time - from) / step) - 1);
                double end = Math.min(to, Math.nextDown(from + (index + 1) * step));
                List<Estimate> frame = lastOfEach(from + index * step, end);
                done.set(index);
                return frame;
              });
        });
  }

  private List<Estimate> lastOfEach(double from, double to) {
    return database.list(
        OF_EACH_TRACK
            + "t.last_time >= ? AND t.first_time <= ? AND e.time = (SELECT MAX(time) FROM"
            + " estimates WHERE node = t.node AND time >= ? AND time <= ?) ORDER BY t.node",
        Tracks::read,
        from,
        to,
        from,
        to);
  }

  /** Empty if nothing is stored. */
  public Optional<Span> span() {
    return database.first(
        "SELECT time, (SELECT MAX(time) FROM estimates) FROM estimates ORDER BY time LIMIT 1",
        row -> new Span(row.getDouble(1), row.getDouble(2)));
  }

  /** Each node's last estimate, newest first. */
  public List<Estimate> latest(int limit) {
    return database.list(
        OF_EACH_TRACK + "e.time = t.last_time ORDER BY t.last_time DESC LIMIT ?",
        Tracks::read,
        limit);
  }

  WriteQueue queue() {
    return queue;
  }

  /** Deletes one batch, and says whether there may be more. */
  static boolean expire(Sql sql, double before) throws SQLException {
    int deleted =
        sql.update(
            "DELETE FROM estimates WHERE (node, time) IN"
                + " (SELECT node, time FROM estimates WHERE time < ? ORDER BY time LIMIT ?)",
            before,
            WriteQueue.BATCH);
    if (deleted < WriteQueue.BATCH) {
      sql.update("DELETE FROM tracks WHERE last_time < ?", before);
    }
    return deleted == WriteQueue.BATCH;
  }

  /** In the order of nodes, so that two members do not lock each other out. */
  private static void write(Sql sql, List<Estimate> rows) throws SQLException {
    Map<String, Span> spans = new TreeMap<>();
    for (Estimate row : rows) {
      spans.merge(
          row.getNode(),
          new Span(row.getTime(), row.getTime()),
          (a, b) -> new Span(Math.min(a.from(), b.from()), Math.max(a.to(), b.to())));
    }
    sql.updateEach(
        WIDEN,
        spans.entrySet(),
        it -> List.of(it.getKey(), it.getValue().from(), it.getValue().to()));
    sql.updateEach(UPSERT, rows, Tracks::values);
  }

  private static List<?> values(Estimate it) {
    return Arrays.asList(
        it.getNode(),
        it.getTime(),
        it.getX(),
        it.getY(),
        it.getFloor(),
        it.getCovXx(),
        it.getCovXy(),
        it.getCovYy(),
        it.hasLat() ? it.getLat() : null,
        it.hasLon() ? it.getLon() : null,
        it.getFrame());
  }

  private static Estimate read(ResultSet row) throws SQLException {
    var estimate =
        Estimate.newBuilder()
            .setNode(row.getString(1))
            .setTime(row.getDouble(2))
            .setX(row.getDouble(3))
            .setY(row.getDouble(4))
            .setFloor(row.getInt(5))
            .setCovXx(row.getDouble(6))
            .setCovXy(row.getDouble(7))
            .setCovYy(row.getDouble(8))
            .setFrame(row.getString(11));
    if (row.getObject(9) != null) {
      estimate.setLat(row.getDouble(9)).setLon(row.getDouble(10));
    }
    return estimate.build();
  }
}
