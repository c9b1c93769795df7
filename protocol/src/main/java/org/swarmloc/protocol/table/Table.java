package org.swarmloc.protocol.table;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.SkippedRow;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.Json;
import org.swarmloc.protocol.text.TextInput;

/** Streams the rows of CSV, JSON Lines or JSON, telling the format from the content. */
public final class Table {
  /** How much is looked at to find the format, the header and the decimal mark. */
  private static final int HEAD_CHARS = 1 << 16;

  private static final Pattern JSON_START =
      Pattern.compile("\\s*(\\{|\\[\\s*([^\\p{L}\\s]|null|$))");

  private record Skipped(
      String source, long line, long index, String reason, String detail, Optional<String> peer)
      implements SkippedRow {}

  private Table() {}

  /**
   * Hands each row to {@code reader}, and reports those for which it throws {@link
   * BadRowException}. The stream is left open.
   *
   * @throws BadInputException if the input as a whole cannot be read
   */
  public static void read(
      String source,
      InputStream in,
      Layout layout,
      Consumer<Row> reader,
      Consumer<SkippedRow> skipped) {
    try {
      read(source, TextInput.decode(source, in), layout, reader, skipped);
    } catch (IOException e) {
      throw TextInput.failure(source, e);
    }
  }

  /** The same for text that is decoded already. */
  public static void read(
      String source,
      Reader text,
      Layout layout,
      Consumer<Row> reader,
      Consumer<SkippedRow> skipped) {
    try {
      RowReader rows = open(source, text, layout);
      long index = 0;
      for (Row row = rows.next(); row != null; row = rows.next(), index++) {
        try {
          reader.accept(row);
        } catch (BadRowException e) {
          skipped.accept(
              new Skipped(source, row.line(), index, e.reason().phrase(), e.detail(), peer(row)));
        }
      }
    } catch (JsonProcessingException e) {
      throw Json.failure(source, e);
    } catch (IOException e) {
      throw TextInput.failure(source, e);
    }
  }

  private static Optional<String> peer(Row row) {
    try {
      return row.has("peer") ? Optional.of(row.text("peer")) : Optional.empty();
    } catch (BadRowException malformed) {
      return Optional.empty();
    }
  }

  /** The same for a file or a pipe. */
  public static void read(
      Path file, Layout layout, Consumer<Row> reader, Consumer<SkippedRow> skipped) {
    try (InputStream in = TextInput.bytes(file)) {
      read(file.toString(), in, layout, reader, skipped);
    } catch (IOException e) {
      throw TextInput.failure(file.toString(), e);
    }
  }

  private static RowReader open(String source, Reader decoded, Layout layout) throws IOException {
    var text = new BufferedReader(decoded);
    text.mark(HEAD_CHARS + 1);
    var head = new StringBuilder();
    var chunk = new char[1024];
    for (int n = 0; n >= 0 && head.length() < HEAD_CHARS; ) {
      n = text.read(chunk, 0, Math.min(chunk.length, HEAD_CHARS - head.length()));
      head.append(chunk, 0, Math.max(n, 0));
    }
    text.reset();
    String start = head.toString();
    if (start.isBlank() && start.length() < HEAD_CHARS) {
      return () -> null;
    }
    return JSON_START.matcher(start).lookingAt() || JsonRows.areLines(start)
        ? JsonRows.open(source, text, start, layout)
        : CsvRows.open(source, text, start, layout);
  }
}
