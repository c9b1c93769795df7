package org.swarmloc.gateway.storage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** Finds a file that has been cut short, which SQLite takes for a new one or for a failing disk. */
final class SqliteFileCheck {
  private static final byte[] MAGIC = "SQLite format 3\0".getBytes(StandardCharsets.US_ASCII);

  // Places in the header, from "Database File Format", section 1.3.
  private static final int HEADER_BYTES = 100;
  private static final int PAGE_SIZE_AT = 16;
  private static final int PAGE_COUNT_AT = 28;

  private SqliteFileCheck() {}

  /** Whether a write-ahead log holds pages, which may make up for those that the file lacks. */
  static boolean hasLog(Path file) {
    return Path.of(file + "-wal").toFile().length() > 0;
  }

  /** What is wrong with its length. Call it only while this process has no connection to it. */
  static Optional<String> damage(Path file) {
    if (!Files.isRegularFile(file)) {
      return hasLog(file) ? damaged("it is missing, though its log is there") : Optional.empty();
    }
    long length = file.toFile().length();
    byte[] header;
    try (InputStream in = Files.newInputStream(file)) {
      header = in.readNBytes(HEADER_BYTES);
    } catch (IOException e) {
      return Optional.of("cannot be read: " + e.getMessage());
    }
    int compared = Math.min(header.length, MAGIC.length);
    if (!Arrays.equals(header, 0, compared, MAGIC, 0, compared)) {
      return Optional.empty();
    }
    if (header.length < HEADER_BYTES) {
      return damaged("it has been cut to " + length + " bytes");
    }
    ByteBuffer fields = ByteBuffer.wrap(header);
    int pageSize = Short.toUnsignedInt(fields.getShort(PAGE_SIZE_AT));
    long whole =
        (pageSize == 1 ? 1 << 16 : pageSize) * Integer.toUnsignedLong(fields.getInt(PAGE_COUNT_AT));
    return length < whole
        ? damaged(
            "it has been cut short, and lacks " + (whole - length) + " of its " + whole + " bytes")
        : Optional.empty();
  }

  /** Whether no log could mend it. SQLite would delete the log of such a file. */
  static boolean isBeyondItsLog(Path file) {
    return file.toFile().length() < HEADER_BYTES || !hasLog(file);
  }

  private static Optional<String> damaged(String how) {
    return Optional.of(
        "the database is damaged: " + how + "; restore a backup, or move it away to start afresh");
  }
}
