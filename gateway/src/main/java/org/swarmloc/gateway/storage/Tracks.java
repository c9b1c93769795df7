package org.swarmloc.gateway.storage;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Estimate;

/**
 * Where each node has been. Spans include both their ends.
 *
 * <p>An estimate is first a {@linkplain LooseEstimates row of its own}, and then part of a {@link
 * TrackBlock}. Every query reads both, in one snapshot.
 */
public final class Tracks {
  /** The most steps in a thinned span. */
  public static final int MAX_STEPS = 200_000;

  /** From the first estimate to the last. */
  public record Span(double from, double to) {}

  private final Database database;
  private final StorageHealth health;
  private final RowQueue<Estimate> queue;
  private final TrackThinning thinning;

  Tracks(Database database, StorageHealth health) {
    this.database = database;
    this.health = health;
    this.queue =
        new RowQueue<>(
            health,
            Estimate::getSerializedSize,
            rows -> database.bulk().write(sql -> LooseEstimates.write(sql, rows)));
    this.thinning = new TrackThinning(queue::add);
  }

  /** Queues an estimate as it is, in any order of time. It replaces one of its node and time. */
  public void record(Estimate it) {
    if (isSound(it)) {
      queue.add(it);
    }
  }

  /** Queues a node's newest estimate, {@linkplain TrackThinning unless it tells nothing new}. */
  public void recordLive(Estimate it) {
    if (isSound(it)) {
      thinning.offer(it, System.nanoTime());
    }
  }

  private boolean isSound(Estimate it) {
    double sum = it.getTime() + it.getX() + it.getY();
    boolean sound = Double.isFinite(sum + it.getCovXx() + it.getCovXy() + it.getCovYy());
    if (!sound) {
      health.drop();
    }
    return sound;
  }

  /** One node's estimates in time order. */
  public Iterator<Estimate> of(String node, double from, double to) {
    return Pages.after(
        last -> {
          double start = last.map(it -> Math.nextUp(it.getTime())).orElse(from);
          return database.reads().snapshot(sql -> page(sql, node, start, to));
        });
  }

  private static List<Estimate> page(Sql sql, String node, double from, double to)
      throws SQLException {
    var track = new TreeMap<Double, Estimate>();
    sql.scan(
        "SELECT node, body FROM track_blocks WHERE node = ? AND start >= ? AND start <= ?"
            + " ORDER BY start",
        row -> {
          TrackBlock.read(row).addTo(track, from, to);
          return track.size() < Pages.SIZE;
        },
        node,
        RowBlock.periodOf(from),
        to);
    sql.list(
            "SELECT "
                + LooseEstimates.COLUMNS
                + " FROM estimates WHERE node = ? AND time >= ? AND time <= ?"
                + " ORDER BY time LIMIT ?",
            LooseEstimates::read,
            node,
            from,
            to,
            Pages.SIZE)
        .forEach(it -> track.put(it.getTime(), it));
    return track.values().stream().limit(Pages.SIZE).toList();
  }

  /**
   * Each node's last estimate in each step from the start of a span, step by step. The cost follows
   * the size of the answer, and not the number of estimates in the span.
   *
   * @throws BadInputException if there would be more than {@link #MAX_STEPS}
   */
  public Iterator<Estimate> thinned(double from, double to, double step) {
    return thinned(from, to, step, false);
  }

  /** The same, and if asked as though no prediction were stored. */
  public Iterator<Estimate> thinned(double from, double to, double step, boolean measuredOnly) {
    if (!(step > 0 && Double.isFinite(step) && (to - from) / step <= MAX_STEPS)) {
      throw new BadInputException(
          "step", "must be positive, and cut the span into at most " + MAX_STEPS + " parts");
    }
    var steps = new TrackSteps(from, to, step, measuredOnly);
    return new Pages<>(() -> database.reads().snapshot(steps::next));
  }

  /** Empty if nothing is stored. */
  public Optional<Span> span() {
    return database.first(
        "SELECT time, (SELECT MAX(last_time) FROM tracks) FROM"
            + " (SELECT MIN(time) AS time FROM estimates"
            + " UNION ALL SELECT MIN(first_time) FROM track_blocks) firsts"
            + " WHERE time IS NOT NULL ORDER BY time LIMIT 1",
        row -> new Span(row.getDouble(1), row.getDouble(2)));
  }

  /** Each node's last estimate that is no prediction, the latest heard first. */
  public List<Estimate> latest(int limit) {
    return database
        .reads()
        .snapshot(
            sql -> {
              List<Estimate> latest = new ArrayList<>();
              for (String node :
                  sql.list(
                      "SELECT node FROM tracks ORDER BY last_time DESC LIMIT ?",
                      row -> row.getString(1),
                      limit)) {
                lastMeasured(sql, node).ifPresent(latest::add);
              }
              return latest;
            });
  }

  private static Optional<Estimate> lastMeasured(Sql sql, String node) throws SQLException {
    var track = new TreeMap<Double, Estimate>();
    sql.scan(
        "SELECT node, body FROM track_blocks WHERE node = ? AND first_measured IS NOT NULL"
            + " ORDER BY start DESC LIMIT 1",
        row -> {
          TrackBlock.read(row).addTo(track, -Double.MAX_VALUE, Double.MAX_VALUE);
          return true;
        },
        node);
    sql.first(
            "SELECT "
                + LooseEstimates.COLUMNS
                + " FROM estimates WHERE node = ? AND predicted = 0 ORDER BY time DESC LIMIT 1",
            LooseEstimates::read,
            node)
        .ifPresent(it -> track.put(it.getTime(), it));
    return track.descendingMap().values().stream().filter(it -> !it.getPredicted()).findFirst();
  }

  RowQueue<?> queue() {
    return queue;
  }

  TrackThinning thinning() {
    return thinning;
  }
}
