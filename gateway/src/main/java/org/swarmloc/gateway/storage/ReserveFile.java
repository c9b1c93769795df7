package org.swarmloc.gateway.storage;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/**
 * A file that only takes up room. Deleting rows needs room too, for SQLite's write-ahead log, so on
 * a full disk this file is deleted first.
 */
final class ReserveFile {
  static final String NAME = "reserve";

  private final Path file;
  private final int bytes;

  ReserveFile(StorageSettings settings) {
    file = settings.directory().resolve(NAME);
    bytes = (int) settings.slackBytes();
  }

  /** Its bytes are random, since some file systems keep zeros in no room at all. */
  void make() {
    if (file.toFile().length() == bytes) {
      return;
    }
    byte[] piece = new byte[Math.min(bytes, 1 << 16)];
    var random = new SplittableRandom();
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int left = bytes; left > 0; left -= piece.length) {
        random.nextBytes(piece);
        out.write(piece, 0, Math.min(left, piece.length));
      }
    } catch (IOException noRoom) {
      release();
    }
  }

  /** Says whether there was one. */
  boolean release() {
    return file.toFile().delete();
  }
}
