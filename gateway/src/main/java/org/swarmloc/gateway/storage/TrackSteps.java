package org.swarmloc.gateway.storage;

import com.google.protobuf.InvalidProtocolBufferException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.swarmloc.protocol.Estimate;

/** Reads each node's last estimate in each step of a span, a few steps at a time. */
final class TrackSteps {
  private record Slot(long step, String node) {}

  /** SQLite keeps the order of a cross join: for each track, one seek among its estimates. */
  private static final String OF_EACH_TRACK =
      " FROM (SELECT node AS id FROM tracks WHERE last_time >= ? AND first_time <= ?) t CROSS JOIN ";

  private final double from;
  private final double to;
  private final double step;
  private final boolean measuredOnly;
  private long nextStep;

  TrackSteps(double from, double to, double step, boolean measuredOnly) {
    this.measuredOnly = measuredOnly;
    this.from = from;
    this.to = to;
    this.step = step;
  }

  /** The next steps in which anything may be stored, or nothing at the end of the span. */
  Optional<List<Estimate>> next(Sql sql) throws SQLException {
    OptionalDouble next = earliest(sql, startOf(nextStep));
    if (next.isEmpty()) {
      return Optional.empty();
    }
    long first = Math.max(nextStep, stepOf(next.getAsDouble()));
    long steps = stepsInPage(sql, startOf(first));
    double end = Math.min(to, Math.nextDown(startOf(first + steps)));
    Map<Slot, Estimate> page =
        new TreeMap<>(Comparator.comparingLong(Slot::step).thenComparing(Slot::node));
    if (steps == 1) {
      seekLast(sql, startOf(first), end, page);
    } else {
      scanAll(sql, startOf(first), end, page);
    }
    nextStep = first + steps;
    return Optional.of(List.copyOf(page.values()));
  }

  /** No later than the first estimate from a time on. */
  private OptionalDouble earliest(Sql sql, double start) throws SQLException {
    List<Double> times =
        new ArrayList<>(
            sql.list(
                "SELECT time FROM estimates WHERE time >= ? AND time <= ? ORDER BY time LIMIT 1",
                row -> row.getDouble(1),
                start,
                to));
    times.addAll(
        sql.list(
            "SELECT first_time FROM track_blocks WHERE first_time >= ? AND first_time <= ?"
                + " AND last_time >= ? ORDER BY first_time LIMIT 1",
            row -> Math.max(start, row.getDouble(1)),
            RowBlock.periodOf(start),
            to,
            start));
    return times.stream().mapToDouble(time -> time).filter(time -> time <= to).min();
  }

  /** As many as fill a page, within one period, so that a block is unpacked few times. */
  private long stepsInPage(Sql sql, double start) throws SQLException {
    long nodes =
        sql.list(
                "SELECT COUNT(*) FROM tracks WHERE last_time >= ? AND first_time <= ?",
                row -> row.getLong(1),
                start,
                start + RowBlock.PERIOD)
            .get(0);
    return Math.max(1, Math.min((long) (RowBlock.PERIOD / step), Pages.SIZE / Math.max(1, nodes)));
  }

  private void seekLast(Sql sql, double start, double end, Map<Slot, Estimate> page)
      throws SQLException {
    sql.scan(
        "SELECT node, body"
            + OF_EACH_TRACK
            + "track_blocks b WHERE b.node = t.id AND b.start = (SELECT start FROM track_blocks"
            + " WHERE node = t.id AND start >= ? AND start <= ? AND "
            + (measuredOnly ? "first_measured <= ?" : "first_time <= ?")
            + " ORDER BY start DESC LIMIT 1)",
        row -> offer(TrackBlock.read(row), start, end, page),
        start,
        end,
        RowBlock.periodOf(start),
        end,
        end);
    sql.scan(
        "SELECT "
            + LooseEstimates.COLUMNS
            + OF_EACH_TRACK
            + "estimates e WHERE e.node = t.id AND e.time ="
            + " (SELECT time FROM estimates WHERE node = t.id AND time >= ? AND time <= ?"
            + (measuredOnly ? " AND predicted = 0" : "")
            + " ORDER BY time DESC LIMIT 1)",
        row -> offer(LooseEstimates.read(row), page),
        start,
        end,
        start,
        end);
  }

  private void scanAll(Sql sql, double start, double end, Map<Slot, Estimate> page)
      throws SQLException {
    sql.scan(
        "SELECT node, body FROM track_blocks"
            + " WHERE first_time >= ? AND first_time <= ? AND last_time >= ?",
        row -> offer(TrackBlock.read(row), start, end, page),
        RowBlock.periodOf(start),
        end,
        start);
    sql.scan(
        "SELECT " + LooseEstimates.COLUMNS + " FROM estimates WHERE time >= ? AND time <= ?",
        row -> offer(LooseEstimates.read(row), page),
        start,
        end);
  }

  private boolean offer(TrackBlock block, double start, double end, Map<Slot, Estimate> page)
      throws InvalidProtocolBufferException {
    long later = -1;
    for (int i = block.size() - 1; i >= 0 && block.time(i) >= start; i--) {
      if (block.time(i) <= end && stepOf(block.time(i)) != later) {
        Estimate estimate = block.estimate(i);
        if (isWanted(estimate)) {
          later = stepOf(block.time(i));
          offer(estimate, page);
        }
      }
    }
    return true;
  }

  /** Loose rows are offered last, and replace packed ones of the same time. */
  private boolean offer(Estimate estimate, Map<Slot, Estimate> page) {
    if (isWanted(estimate)) {
      page.merge(
          new Slot(stepOf(estimate.getTime()), estimate.getNode()),
          estimate,
          (held, offered) -> offered.getTime() >= held.getTime() ? offered : held);
    }
    return true;
  }

  private boolean isWanted(Estimate estimate) {
    return !(measuredOnly && estimate.getPredicted());
  }

  private double startOf(long index) {
    return from + index * step;
  }

  /** Rounding may put the quotient one step out. */
  private long stepOf(double time) {
    long index = (long) ((time - from) / step);
    if (startOf(index) > time) {
      return index - 1;
    }
    return startOf(index + 1) <= time ? index + 1 : index;
  }
}
