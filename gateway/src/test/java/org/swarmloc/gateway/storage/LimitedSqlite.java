package org.swarmloc.gateway.storage;

import java.io.File;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;

/** SQLite on a disk that a test can fill. */
final class LimitedSqlite extends Sqlite {
  private final List<Connection> connections = new ArrayList<>();
  private final Path directory;
  private long pages = Integer.MAX_VALUE;
  private volatile long diskBytes = -1;

  LimitedSqlite(StorageSettings settings) {
    super(settings);
    directory = settings.directory();
  }

  /** A quota, which the free space does not show. SQLite raises one below the file's size. */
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

  /** A disk of this size, which holds nothing but the directory. */
  void putOnDiskOf(long bytes) throws SQLException {
    diskBytes = bytes;
    limit(bytes / 4096);
  }

  static long bytesIn(Path directory) {
    return Arrays.stream(directory.toFile().listFiles()).mapToLong(File::length).sum();
  }

  @Override
  public OptionalLong freeDiskBytes() {
    return diskBytes < 0
        ? super.freeDiskBytes()
        : OptionalLong.of(Math.max(0, diskBytes - bytesIn(directory)));
  }

  @Override
  public synchronized Connection connect(boolean durable) throws SQLException {
    Connection connection = super.connect(durable);
    connections.add(connection);
    new Sql(connection).any("PRAGMA max_page_count = " + pages);
    return connection;
  }
}
