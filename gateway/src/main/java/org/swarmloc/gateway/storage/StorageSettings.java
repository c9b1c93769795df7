package org.swarmloc.gateway.storage;

import java.nio.file.Path;
import java.time.Duration;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.BadInputException;

/**
 * Where a server keeps its data, and for how long.
 *
 * @param directory holds the SQLite database, or with PostgreSQL only the member's identity
 * @param jdbcUrl of a PostgreSQL database; absent for SQLite
 * @param retention the age at which tracks, measurements and settled events go; zero for never
 * @param maxDisk the bytes that the database may take; without it, SQLite goes by the free space
 */
public record StorageSettings(
    Path directory, @Nullable String jdbcUrl, Duration retention, OptionalLong maxDisk) {
  /** Below this, the write-ahead log and the reserve would leave no room for rows. */
  public static final long MIN_DISK = 4_000_000;

  private static final long MAX_SLACK = 8 << 20;

  /** Long enough for the debrief of a weekend's incident. */
  public static final Duration DEFAULT_RETENTION = Duration.ofDays(7);

  public StorageSettings {
    if (retention.isNegative()) {
      throw new BadInputException("retention", "cannot be negative; 0 keeps everything");
    }
    if (maxDisk.orElse(MIN_DISK) < MIN_DISK) {
      throw new BadInputException("--max-disk", "must be at least 4MB");
    }
  }

  public StorageSettings(Path directory, @Nullable String jdbcUrl, Duration retention) {
    this(directory, jdbcUrl, retention, OptionalLong.empty());
  }

  public StorageSettings withMaxDisk(long bytes) {
    return new StorageSettings(directory, jdbcUrl, retention, OptionalLong.of(bytes));
  }

  /** Whether tracks may go before their time. Who keeps everything must ask for that. */
  boolean deletesForRoom() {
    return maxDisk.isPresent() || !retention.isZero();
  }

  /** The size of the reserve, of the write-ahead log, and of the room that is kept for events. */
  long slackBytes() {
    return Math.min(
        MAX_SLACK, Math.min(maxDisk.orElse(Long.MAX_VALUE), FileSizeLimit.OF_PROCESS) / 8);
  }

  /** SQLite in a directory, with the default retention. */
  public static StorageSettings in(Path directory) {
    return new StorageSettings(directory, null, DEFAULT_RETENTION);
  }

  /** Whether the members of a cluster all use this database, and not each its own. */
  public boolean isShared() {
    return jdbcUrl != null;
  }

  /** Leaves out the URL, which may hold a password. */
  @Override
  public String toString() {
    return (jdbcUrl == null ? "SQLite" : "PostgreSQL") + ", " + directory + ", " + retention;
  }
}
