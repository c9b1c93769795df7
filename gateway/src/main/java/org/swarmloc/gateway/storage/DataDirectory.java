package org.swarmloc.gateway.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.swarmloc.protocol.BadInputException;

/** A server's own directory. The system frees its lock when the process ends, however it ends. */
final class DataDirectory implements AutoCloseable {
  /**
   * On POSIX, closing any channel to a file frees the process's lock, so no second one is opened.
   */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private static final String MEMBER = "member";

  private final Path path;
  private final FileChannel lock;

  private DataDirectory(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  static synchronized DataDirectory claim(Path path) {
    try {
      Path real = (Files.isDirectory(path) ? path : Files.createDirectories(path)).toRealPath();
      if (!HELD.contains(real)) {
        FileChannel lock =
            FileChannel.open(
                real.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (lock.tryLock() != null) {
          HELD.add(real);
          return new DataDirectory(real, lock);
        }
        lock.close();
      }
    } catch (IOException e) {
      throw unusable(path, e);
    }
    throw new BadInputException(
        path.toString(), "is in use by another swarmloc server; give each its own directory");
  }

  /** The name under which this server keeps its order of events in a shared database. */
  String member() {
    if (memberIn(path).isEmpty()) {
      nameMember(UUID.randomUUID().toString());
    }
    return memberIn(path);
  }

  /** Empty if the directory's server has none. */
  static String memberIn(Path directory) {
    Path file = directory.resolve(MEMBER);
    try {
      return Files.exists(file) ? Files.readString(file).strip() : "";
    } catch (IOException e) {
      throw unusable(file, e);
    }
  }

  void nameMember(String name) {
    try {
      Files.writeString(path.resolve(MEMBER), name + "\n");
    } catch (IOException e) {
      throw unusable(path.resolve(MEMBER), e);
    }
  }

  private static BadInputException unusable(Path path, IOException e) {
    String cause = "cannot be used: " + e.getMessage();
    if (e instanceof FileAlreadyExistsException) {
      cause = "is not a directory";
    } else if (e instanceof AccessDeniedException) {
      cause = "cannot be written: permission denied";
    }
    return new BadInputException(path.toString(), cause, e);
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      HELD.remove(path);
    }
  }
}
