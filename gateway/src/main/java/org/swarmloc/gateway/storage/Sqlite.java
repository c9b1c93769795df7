package org.swarmloc.gateway.storage;

import java.io.File;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.OptionalLong;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;

/** One file, with a write-ahead log so that readers and the writer do not wait for each other. */
class Sqlite implements Engine {
  /** How long to wait for another program, such as a backup, that holds the file. */
  private static final int BUSY_MILLIS = 3000;

  /** Up to this size the whole file is checked at the start, which takes about a second. */
  private static final long FULL_CHECK_BYTES = 128L << 20;

  private static final int PAGE_BYTES = 4096;

  /** Holds the newest index page of each of several thousand tracks. */
  private static final int CACHE_KIB = 32 << 10;

  private final Path file;

  /** The size to which the write-ahead log shrinks after a burst. It is emptied at half of that. */
  private final int logBytes;

  Sqlite(StorageSettings settings) {
    file = settings.directory().resolve(Store.FILE);
    logBytes = (int) settings.slackBytes();
  }

  @Override
  public String name() {
    return file.toString();
  }

  @Override
  public Connection connect(boolean durable) throws SQLException {
    var config = new SQLiteConfig();
    config.setBusyTimeout(BUSY_MILLIS);
    config.setJournalSizeLimit(logBytes);
    config.setWalAutocheckpoint(logBytes / 2 / PAGE_BYTES);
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
  public void isolate(Sql sql) {
    // With a write-ahead log, every transaction reads a snapshot.
  }

  @Override
  public Size size(Sql sql) throws SQLException {
    return sql.list(
            "SELECT (page_count - freelist_count) * page_size, page_count * page_size"
                + " FROM pragma_page_count, pragma_freelist_count, pragma_page_size",
            row -> new Size(row.getLong(1), row.getLong(2)))
        .get(0);
  }

  @Override
  public OptionalLong freeDiskBytes() {
    File onDisk = file.toFile();
    // Some file systems do not tell, and then have no size either.
    return onDisk.getTotalSpace() == 0
        ? OptionalLong.empty()
        : OptionalLong.of(onDisk.getUsableSpace());
  }

  /** A quota is reported as a write that failed. */
  @Override
  public boolean isFull(SQLException failure) {
    return failure instanceof SQLiteException known
        && switch (known.getResultCode()) {
          case SQLITE_FULL, SQLITE_IOERR_WRITE, SQLITE_IOERR_SHMSIZE -> true;
          default -> false;
        };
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
