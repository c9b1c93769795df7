package org.swarmloc.gateway.storage;

import java.sql.SQLException;
import java.util.List;
import java.util.OptionalDouble;

/** Deletes the rows that grow with time, the oldest first: by their age, or to make room. */
final class Expiry {
  /** The most that one transaction deletes from a table, in bytes. */
  private static final long BATCH_BYTES = 2 << 20;

  /**
   * A table whose rows expire.
   *
   * @param first the indexed column that has a row's earliest time
   * @param last the column that has its latest
   * @param rowBytes about what a row takes on disk
   */
  private record Table(
      String name, String key, String first, String last, String where, int rowBytes) {
    String oldest(String columns) {
      return "SELECT " + columns + " FROM " + name + " WHERE " + where;
    }

    int batch() {
      return (int) Math.min(WriteQueue.BATCH, BATCH_BYTES / rowBytes);
    }
  }

  private static final List<Table> TABLES =
      List.of(
          new Table("estimates", "node, time", "time", "time", "1 = 1", 150),
          new Table("track_blocks", "node, start", "first_time", "last_time", "1 = 1", 2000),
          new Table("measurements", "time, run, arrival", "time", "time", "1 = 1", 100),
          new Table(
              "measurement_blocks", "run, arrival", "first_time", "last_time", "1 = 1", 16_000),
          new Table("records", "kind, name", "time", "time", "expires = 1", 200));

  private Expiry() {}

  /** Deletes one batch of what lies wholly before a time, and says whether there may be more. */
  static boolean deleteBefore(Sql sql, double time) throws SQLException {
    return delete(sql, time, time);
  }

  /**
   * Deletes the oldest rows, about so many bytes of them but at most one batch. Gives the time
   * before which nothing is left, or nothing if there was no row.
   */
  static OptionalDouble deleteOldest(Sql sql, long bytes) throws SQLException {
    double cut = Double.POSITIVE_INFINITY;
    double newest = Double.NEGATIVE_INFINITY;
    for (Table table : TABLES) {
      long count = Math.max(1, Math.min(table.batch(), bytes / table.rowBytes()));
      List<Double> times =
          sql.list(
              table.oldest(table.first()) + " ORDER BY " + table.first() + " LIMIT ?",
              row -> row.getDouble(1),
              count);
      if (!times.isEmpty()) {
        double last = times.get(times.size() - 1);
        newest = Math.max(newest, last);
        cut = times.size() == count ? Math.min(cut, last) : cut;
      }
    }
    cut = Math.min(cut, newest);
    if (cut == Double.NEGATIVE_INFINITY) {
      return OptionalDouble.empty();
    }
    delete(sql, Math.nextUp(cut), Double.POSITIVE_INFINITY);
    return OptionalDouble.of(cut);
  }

  private static boolean delete(Sql sql, double beginsBefore, double endsBefore)
      throws SQLException {
    boolean more = false;
    for (Table table : TABLES) {
      String some =
          table.oldest(table.key())
              + (" AND " + table.first() + " < ? AND " + table.last() + " < ?")
              + (" ORDER BY " + table.first() + " LIMIT ?");
      String delete =
          "DELETE FROM " + table.name() + " WHERE (" + table.key() + ") IN (" + some + ")";
      more |= sql.update(delete, beginsBefore, endsBefore, table.batch()) == table.batch();
    }
    if (!more) {
      sql.update("DELETE FROM tracks WHERE last_time < ?", beginsBefore);
    }
    return more;
  }
}
