package org.swarmloc.protocol.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Collection;
import java.util.Locale;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.BadInputException;

/**
 * A UTF-8 file that is written whole or not at all: it takes the place of any earlier one at {@link
 * #commit}, and closing without that leaves no trace. A pipe or device is written directly. A name
 * that ends in {@code .gz} is compressed.
 */
public final class OutputFile implements AutoCloseable {
  private static final int BUFFER_SIZE = 1 << 16;

  /** As many as Linux follows. */
  private static final int MAX_LINKS = 40;

  private record Draft(Path file, Path target, FileChannel channel, Thread cleanup) {}

  private final String place;
  private final OutputStream bytes;
  private final Writer writer;
  private final @Nullable Draft draft;
  private final boolean owned;

  private OutputFile(String place, OutputStream sink, @Nullable Draft draft, boolean owned)
      throws IOException {
    this.place = place;
    this.bytes =
        place.toLowerCase(Locale.ROOT).endsWith(".gz")
            ? new GZIPOutputStream(sink, BUFFER_SIZE)
            : sink;
    this.writer = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8), BUFFER_SIZE);
    this.draft = draft;
    this.owned = owned;
  }

  /**
   * Begins a file, so that a path that cannot be written is refused before any work is done.
   *
   * @throws BadInputException if it cannot be written
   */
  public static OutputFile create(Path path) {
    String place = path.toString();
    try {
      Path target = path.toAbsolutePath();
      for (int links = 0; links <= MAX_LINKS; links++) {
        // These may lead to a file that the shell has opened, which must not be replaced.
        String name = target.toString();
        if (place.equals("-") || name.matches("/dev/stdout|/(dev|proc/self)/fd/1")) {
          return new OutputFile(place, new FileOutputStream(FileDescriptor.out), null, false);
        }
        if (Files.isDirectory(target)) {
          throw new BadInputException(place, "is a folder, not a file");
        }
        if (name.matches("/(dev|proc/self)/fd/\\d+")
            || (Files.exists(target) && !Files.isRegularFile(target))) {
          return new OutputFile(place, new FileOutputStream(target.toFile(), true), null, true);
        }
        if (!Files.isSymbolicLink(target)) {
          return draft(place, target);
        }
        target = target.resolveSibling(Files.readSymbolicLink(target));
      }
      throw new BadInputException(place, "is a loop of symbolic links");
    } catch (NoSuchFileException e) {
      throw new BadInputException(place, "its folder does not exist", e);
    } catch (IOException e) {
      throw TextInput.failure(place, e);
    }
  }

  /** Writes a whole text. */
  public static void write(Path path, String text) {
    try (OutputFile file = create(path)) {
      file.writer().write(text);
      file.commit();
    } catch (IOException e) {
      throw TextInput.failure(path.toString(), e);
    }
  }

  /** Refuses an output that would take the place of one of the run's own inputs. */
  public static void requireDistinct(Path output, Collection<Path> inputs) {
    try {
      for (Path input : inputs) {
        if (Files.isRegularFile(output) && Files.exists(input) && Files.isSameFile(output, input)) {
          throw new BadInputException(output.toString(), "is also an input; choose another name");
        }
      }
    } catch (IOException e) {
      throw TextInput.failure(output.toString(), e);
    }
  }

  private static OutputFile draft(String place, Path target) throws IOException {
    boolean replacing = Files.exists(target);
    if (replacing && !Files.isWritable(target)) {
      throw new AccessDeniedException(place);
    }
    Path file = target.resolveSibling(".swarmloc-" + UUID.randomUUID() + ".part");
    var cleanup = new Thread(() -> file.toFile().delete(), "discard-draft");
    Runtime.getRuntime().addShutdownHook(cleanup);
    try {
      var channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
      if (replacing && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
        Files.setPosixFilePermissions(file, Files.getPosixFilePermissions(target));
      }
      return new OutputFile(
          place,
          Channels.newOutputStream(channel),
          new Draft(file, target, channel, cleanup),
          true);
    } catch (IOException e) {
      Files.deleteIfExists(file);
      Runtime.getRuntime().removeShutdownHook(cleanup);
      throw e;
    }
  }

  /** Buffered. Leave closing it to this file. */
  public Writer writer() {
    return writer;
  }

  /** For a file that is not text, in place of {@link #writer}. Leave closing it to this file. */
  public OutputStream stream() {
    return bytes;
  }

  /** Makes what was written durable, and gives it the file's name. */
  public void commit() {
    try {
      writer.flush();
      if (bytes instanceof GZIPOutputStream gzip) {
        gzip.finish();
      }
      if (draft != null) {
        draft.channel().force(false);
        bytes.close();
        Files.move(draft.file(), draft.target(), StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw TextInput.failure(place, e);
    }
  }

  @Override
  public void close() {
    try {
      if (draft != null) {
        draft.channel().close();
        Files.deleteIfExists(draft.file());
        Runtime.getRuntime().removeShutdownHook(draft.cleanup());
      } else if (owned) {
        bytes.close();
      }
    } catch (IOException e) {
      throw TextInput.failure(place, e);
    } catch (IllegalStateException shuttingDown) {
      // The hook is running already, and does the same.
    }
  }
}
