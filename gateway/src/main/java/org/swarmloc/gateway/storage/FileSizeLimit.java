package org.swarmloc.gateway.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The most that one file may hold, which the free space does not show. SQLite must stay below it:
 * pages beyond it get into the write-ahead log, and can then never leave it.
 */
final class FileSizeLimit {
  private static final Pattern LINE = Pattern.compile("(?m)^Max file size +(\\d{1,18}) ");

  /** On FAT32, as many memory cards are formatted. */
  private static final long FAT_BYTES = (1L << 32) - 1;

  /** As set by {@code ulimit -f}, or systemd's {@code LimitFSIZE}. Known on Linux only. */
  static final long OF_PROCESS = ofProcess();

  private FileSizeLimit() {}

  /** In bytes, for this process in a directory that exists. */
  static long in(Path directory) {
    try {
      boolean fat = Files.getFileStore(directory).type().matches("(?i)vfat|msdos|fat32");
      return Math.min(OF_PROCESS, fat ? FAT_BYTES : Long.MAX_VALUE);
    } catch (IOException unknown) {
      return OF_PROCESS;
    }
  }

  private static long ofProcess() {
    try {
      Matcher line = LINE.matcher(Files.readString(Path.of("/proc/self/limits")));
      return line.find() ? Long.parseLong(line.group(1)) : Long.MAX_VALUE;
    } catch (IOException notLinux) {
      return Long.MAX_VALUE;
    }
  }
}
