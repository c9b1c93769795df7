package org.swarmloc.gateway.storage;

import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.swarmloc.protocol.Estimate;

/** Moves the estimates of periods that are over into blocks, the oldest first. */
record TrackPacker(Database database) {
  /** Seconds after its end for which a period is left to stragglers. Later ones repack it. */
  private static final double SETTLE = 10;

  /** Packs one batch, and says whether there may be more. */
  boolean packSome() {
    Optional<Double> period =
        database
            .first(
                "SELECT time, (SELECT MAX(time) FROM estimates) FROM estimates"
                    + " ORDER BY time LIMIT 1",
                row -> new Tracks.Span(RowBlock.periodOf(row.getDouble(1)), row.getDouble(2)))
            .filter(loose -> loose.to() - loose.from() > RowBlock.PERIOD + SETTLE)
            .map(Tracks.Span::from);
    period.ifPresent(start -> database.bulk().write(sql -> pack(sql, start)));
    return period.isPresent();
  }

  private void pack(Sql sql, double start) throws SQLException {
    database.engine().exclude(sql);
    double end = Math.max(start, Math.nextDown(start + RowBlock.PERIOD));
    List<String> nodes =
        sql.list(
            "SELECT node FROM estimates WHERE time >= ? AND time <= ? ORDER BY time LIMIT ?",
            row -> row.getString(1),
            start,
            end,
            WriteQueue.BATCH / 10);
    int moved = 0;
    for (String node : new TreeSet<>(nodes)) {
      moved += moved < WriteQueue.BATCH ? pack(sql, node, start, end) : 0;
    }
  }

  private static int pack(Sql sql, String node, double start, double end) throws SQLException {
    var track = new TreeMap<Double, Estimate>();
    sql.list(
            "DELETE FROM estimates WHERE node = ? AND time >= ? AND time <= ? RETURNING "
                + LooseEstimates.COLUMNS,
            LooseEstimates::read,
            node,
            start,
            end)
        .forEach(it -> track.put(it.getTime(), it));
    if (track.isEmpty()) {
      return 0;
    }
    sql.scan(
        "DELETE FROM track_blocks WHERE node = ? AND start = ? RETURNING node, body",
        earlier -> {
          TrackBlock.read(earlier).addTo(track, start, end);
          return true;
        },
        node,
        start);
    sql.update(
        "INSERT INTO track_blocks (node, start, first_time, last_time, first_measured, body)"
            + " VALUES (?, ?, ?, ?, ?, ?)",
        node,
        start,
        track.firstKey(),
        track.lastKey(),
        track.values().stream()
            .filter(it -> !it.getPredicted())
            .map(Estimate::getTime)
            .findFirst()
            .orElse(null),
        TrackBlock.pack(track.values()));
    return track.size();
  }
}
