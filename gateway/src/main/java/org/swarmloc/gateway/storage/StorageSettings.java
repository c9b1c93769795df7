package org.swarmloc.gateway.storage;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.BadInputException;

/**
 * Where a server keeps its data, and for how long.
 *
 * @param directory holds the SQLite database, or with PostgreSQL only the member's identity
 * @param jdbcUrl of a PostgreSQL database; absent for SQLite
 * @param retention the age at which tracks, measurements and settled events go; zero for never
 */
public record StorageSettings(Path directory, @Nullable String jdbcUrl, Duration retention) {
  /** Long enough for the debrief of a weekend's incident. */
  public static final Duration DEFAULT_RETENTION = Duration.ofDays(7);

  public StorageSettings {
    if (retention.isNegative()) {
      throw new BadInputException("retention", "cannot be negative; 0 keeps everything");
    }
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
