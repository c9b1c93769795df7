package org.swarmloc.protocol.text;

import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.ZipException;
import org.swarmloc.protocol.BadInputException;

/** Opens text whatever its encoding and compression, both told by the content, not by the name. */
public final class TextInput {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int SIGNATURE_BYTES = 4;
  private static final int DECLARATION_BYTES = 128;
  private static final Pattern DECLARATION =
      Pattern.compile("<\\?xml[^>]*encoding\\s*=\\s*[\"'](\\p{Alnum}[\\w.-]*)[\"']");

  /** Editors leave these names in a file that they save otherwise; its bytes tell more. */
  private static final Pattern UNTRUSTED =
      Pattern.compile(".*UTF-.*|US-ASCII|ISO-8859-1|windows-1252");

  private TextInput() {}

  /** The path that a setting names. */
  public static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new BadInputException(Ids.quote(name), "is not the name of a file", e);
    }
  }

  /** The bytes of a file, pipe or device. */
  public static InputStream bytes(Path file) {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file.toString(), "is a folder, not a file");
    }
    try {
      // A channel's stream seeks to answer available(), which a pipe does not allow.
      return Files.exists(file) && !Files.isRegularFile(file)
          ? new FileInputStream(file.toFile())
          : Files.newInputStream(file);
    } catch (IOException e) {
      throw failure(file.toString(), e);
    }
  }

  /** The whole text of a file of at most {@code maxChars} characters. */
  public static String read(Path file, int maxChars) {
    requireAtMost(file, maxChars);
    try (InputStream bytes = bytes(file);
        Reader reader = decode(file.toString(), bytes)) {
      return read(file.toString(), reader, maxChars);
    } catch (IOException e) {
      throw failure(file.toString(), e);
    }
  }

  /** The same for the rest of a text that is open. */
  public static String read(String place, Reader reader, int maxChars) throws IOException {
    var text = new StringBuilder();
    var buffer = new char[BUFFER_BYTES];
    for (int n = reader.read(buffer); n >= 0; n = reader.read(buffer)) {
      text.append(buffer, 0, n);
      if (text.length() > maxChars) {
        throw tooLong(place, maxChars);
      }
    }
    return text.toString();
  }

  /** Refuses a longer text without holding it. A pipe can be read only once, and so passes. */
  public static void requireAtMost(Path file, int maxChars) {
    if (Files.isRegularFile(file)) {
      try (InputStream bytes = bytes(file);
          Reader reader = decode(file.toString(), bytes)) {
        if (reader.skip(maxChars + 1L) > maxChars) {
          throw tooLong(file.toString(), maxChars);
        }
      } catch (IOException e) {
        throw failure(file.toString(), e);
      }
    }
  }

  private static BadInputException tooLong(String place, int maxChars) {
    return new BadInputException(place, "is longer than " + maxChars + " characters");
  }

  /** The characters of a stream, less any byte-order mark. Closing the reader closes the stream. */
  public static Reader decode(String place, InputStream source) throws IOException {
    var in = new PushbackInputStream(source, DECLARATION_BYTES);
    if (startsWith(peek(in), 0x1F, 0x8B)) {
      in = new PushbackInputStream(new Gunzip(place, in), DECLARATION_BYTES);
    }
    byte[] head = peek(in);
    if (startsWith(head, 'P', 'K', 3, 4) || startsWith(head, 0xD0, 0xCF, 0x11, 0xE0)) {
      throw new BadInputException(
          place, "is a workbook or a zip archive; save or unpack it as text");
    }
    if (startsWith(head, 0xFF, 0xFE, 0, 0) || startsWith(head, 0, 0, 0xFE, 0xFF)) {
      return new InputStreamReader(in, Charset.forName("UTF-32"));
    }
    if (startsWith(head, 0xFF, 0xFE) || startsWith(head, 0xFE, 0xFF)) {
      return new InputStreamReader(in, StandardCharsets.UTF_16);
    }
    if (head.length == SIGNATURE_BYTES && head[0] != 0 && head[1] == 0 && head[3] == 0) {
      return new InputStreamReader(in, StandardCharsets.UTF_16LE);
    }
    if (head.length == SIGNATURE_BYTES && head[0] == 0 && head[1] != 0 && head[2] == 0) {
      return new InputStreamReader(in, StandardCharsets.UTF_16BE);
    }
    if (startsWith(head, 0xEF, 0xBB, 0xBF)) {
      in.skipNBytes(3);
    }
    Optional<Charset> declared = startsWith(head, '<', '?') ? declared(in) : Optional.empty();
    return declared.isPresent()
        ? new InputStreamReader(in, declared.get())
        : new Utf8OrWesternReader(in);
  }

  /** Says in a user's words why reading or writing failed. */
  public static BadInputException failure(String place, IOException e) {
    String cause;
    if (e instanceof NoSuchFileException) {
      cause = "no such file";
    } else if (e instanceof AccessDeniedException) {
      cause = "permission denied";
    } else if (e instanceof EOFException) {
      cause = "the compressed data ends too soon; the file was cut short";
    } else if (e instanceof ZipException) {
      cause = "the compressed data is damaged (" + e.getMessage() + ")";
    } else if (e instanceof FileSystemException system && system.getReason() != null) {
      cause = system.getReason();
    } else {
      cause = String.valueOf(e.getMessage());
    }
    return new BadInputException(place, cause, e);
  }

  /** The encoding that an XML declaration names, if it is a legacy one that Java knows. */
  private static Optional<Charset> declared(PushbackInputStream in) throws IOException {
    byte[] head = in.readNBytes(DECLARATION_BYTES);
    in.unread(head);
    Matcher declaration = DECLARATION.matcher(new String(head, StandardCharsets.ISO_8859_1));
    return Optional.of(declaration)
        .filter(Matcher::lookingAt)
        .map(it -> it.group(1))
        .filter(Charset::isSupported)
        .map(Charset::forName)
        .filter(it -> !UNTRUSTED.matcher(it.name()).matches());
  }

  private static byte[] peek(PushbackInputStream in) throws IOException {
    byte[] head = in.readNBytes(SIGNATURE_BYTES);
    in.unread(head);
    return head;
  }

  private static boolean startsWith(byte[] head, int... signature) {
    return head.length >= signature.length
        && IntStream.range(0, signature.length).allMatch(i -> (head[i] & 0xFF) == signature[i]);
  }
}
