package org.swarmloc.gateway.storage;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;

/** One file, with a write-ahead log so that readers and the writer do not wait for each other. */
final class Sqlite implements Engine {
  /** How long to wait for another program, such as a backup, that holds the file. */
  private static final int BUSY_MILLIS = 3000;

  /** Up to this size the whole file is checked at the start, which takes about a second. */
  private static final long FULL_CHECK_BYTES = 128L << 20;

  /** The size to which the write-ahead log shrinks after a burst. */
  private static final int LOG_BYTES = 32 << 20;

  /** Holds the newest index page of each of several thousand tracks. */
  private static final int CACHE_KIB = 32 << 10;

  private final Path file;

  Sqlite(Path file) {
    this.file = file;
  }

  @Override
  public String name() {
    return file.toString();
  }

  @Override
  public Connection connect(boolean durable) throws SQLException {
    var config = new SQLiteConfig();
    config.setBusyTimeout(BUSY_MILLIS);
    config.setJournalSizeLimit(LOG_BYTES);
    config.setCacheSize(-CACHE_KIB);
    config.setGetGeneratedKeys(false);
    config.enableFullSync(durable);
    config.setSynchronous(
        durable ? SQLiteConfig.SynchronousMode.FULL : SQLiteConfig.SynchronousMode.NORMAL);
    // As a URI, so that a question mark in a folder's name is not read as the start of options.
    return config.createConnection("jdbc:sqlite:" + file.toUri());
  }

  @Override
  public String bytesType() {
    return "BLOB";
  }

  @Override
  public boolean hasOneWriter() {
    return true;
  }

  @Override
  public boolean hasTable(Sql sql, String table) throws SQLException {
    return sql.any("SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?", table);
  }

  @Override
  public boolean isTaken(Sql sql) throws SQLException {
    return sql.any("SELECT 1 FROM sqlite_master");
  }

  @Override
  public void prepare(Sql sql) throws SQLException {
    String check = file.toFile().length() <= FULL_CHECK_BYTES ? "(1)" : "(sites)";
    if (!sql.list("PRAGMA quick_check" + check, row -> row.getString(1)).equals(List.of("ok"))) {
      throw new SQLiteException("failed its check", SQLiteErrorCode.SQLITE_CORRUPT);
    }
    sql.any("PRAGMA journal_mode = WAL");
  }

  @Override
  public void exclude(Sql sql) {
    // The lock on the directory leaves no other member.
  }

  @Override
  public String explain(SQLException failure) {
    return switch (SQLiteErrorCode.getErrorCode(failure.getErrorCode() & 0xFF)) {
      case SQLITE_FULL -> "the disk is full";
      case SQLITE_IOERR -> "the disk is full or failing (" + failure.getMessage() + ")";
      case SQLITE_NOTADB -> "the file is not an SQLite database";
      case SQLITE_CORRUPT -> "the database is damaged; restore a backup or move the file away";
      case SQLITE_READONLY -> "the database is read-only";
      case SQLITE_CANTOPEN -> "the database file cannot be opened";
      case SQLITE_BUSY -> "another program has locked the database";
      default -> String.valueOf(failure.getMessage());
    };
  }
}
