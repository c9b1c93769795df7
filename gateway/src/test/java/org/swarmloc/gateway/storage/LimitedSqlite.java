package org.swarmloc.gateway.storage;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** SQLite on a disk that a test can fill. */
final class LimitedSqlite implements Engine {
  private final Sqlite real;
  private final List<Connection> connections = new ArrayList<>();
  private long pages = Integer.MAX_VALUE;

  LimitedSqlite(Path file) {
    real = new Sqlite(file);
  }

  /** SQLite raises a limit that is below the file's size to that size. */
  synchronized void limit(long pages) throws SQLException {
    this.pages = pages;
    for (Connection connection : connections) {
      try {
        new Sql(connection).any("PRAGMA max_page_count = " + pages);
      } catch (SQLException e) {
        if (!connection.isClosed()) {
          throw e;
        }
      }
    }
  }

  @Override
  public synchronized Connection connect(boolean durable) throws SQLException {
    Connection connection = real.connect(durable);
    connections.add(connection);
    new Sql(connection).any("PRAGMA max_page_count = " + pages);
    return connection;
  }

  @Override
  public String name() {
    return real.name();
  }

  @Override
  public String bytesType() {
    return real.bytesType();
  }

  @Override
  public boolean hasOneWriter() {
    return real.hasOneWriter();
  }

  @Override
  public boolean hasTable(Sql sql, String table) throws SQLException {
    return real.hasTable(sql, table);
  }

  @Override
  public boolean isTaken(Sql sql) throws SQLException {
    return real.isTaken(sql);
  }

  @Override
  public void prepare(Sql sql) throws SQLException {
    real.prepare(sql);
  }

  @Override
  public void exclude(Sql sql) {
    real.exclude(sql);
  }

  @Override
  public String explain(SQLException failure) {
    return real.explain(failure);
  }
}
