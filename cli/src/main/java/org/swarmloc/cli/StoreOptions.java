package org.swarmloc.cli;

import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swarmloc.gateway.storage.StorageSettings;
import picocli.CommandLine.Option;

/** Which server's store a command works on. */
final class StoreOptions {
  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The server's data directory (default: SWARMLOC_DATA, or swarmloc-data).")
  private Path data =
      Path.of(Objects.requireNonNullElse(variable("SWARMLOC_DATA"), "swarmloc-data"));

  @Option(
      names = "--database",
      paramLabel = "URL",
      description =
          "The JDBC URL of its PostgreSQL (default: SWARMLOC_DATABASE, or SQLite in --data).")
  private @Nullable String database = variable("SWARMLOC_DATABASE");

  StorageSettings settings() {
    return new StorageSettings(data, database, StorageSettings.DEFAULT_RETENTION);
  }

  private static @Nullable String variable(String name) {
    String value = System.getenv(name);
    return value == null || value.isBlank() ? null : value;
  }
}
