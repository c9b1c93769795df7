package org.swarmloc.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import org.apache.pekko.http.javadsl.model.ContentType;
import org.apache.pekko.http.javadsl.model.HttpEntities;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.apache.pekko.stream.javadsl.StreamConverters;
import org.jspecify.annotations.Nullable;

/**
 * A long answer, made whole before any of it is sent. A failure then gets a proper status, and a
 * slow client keeps no database connection waiting.
 */
public final class Download extends OutputStream {
  /** Beyond this many bytes, the answer moves to a temporary file. */
  private static final int IN_MEMORY = 1 << 20;

  private static final long LIMIT = 1L << 30;

  /** Writes an answer's text. */
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  private final ByteArrayOutputStream memory = new ByteArrayOutputStream();
  private @Nullable FileChannel file;
  private long size;

  private Download() {}

  public static HttpResponse of(ContentType type, Content content) {
    try (var download = new Download()) {
      var out = new BufferedWriter(new OutputStreamWriter(download, UTF_8));
      content.writeTo(out);
      out.flush();
      return download.handOver(type);
    } catch (IOException | UncheckedIOException e) {
      throw new Problem(503, "the answer could not be put together: " + e.getMessage());
    }
  }

  /** For a browser to save. Of the name, only what is safe in a header and on a disk is kept. */
  public static HttpResponse named(String name, ContentType type, Content content) {
    String safe = name.replaceAll("[^\\w.-]", "_");
    return of(type, content)
        .addHeader(RawHeader.create("Content-Disposition", "attachment; filename=\"" + safe + '"'));
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int start, int length) throws IOException {
    size += length;
    if (size > LIMIT) {
      throw new Problem(400, "the answer would be over the limit of 1 GiB; narrow from and to");
    }
    memory.write(bytes, start, length);
    if (memory.size() > IN_MEMORY) {
      spill();
    }
  }

  private FileChannel spill() throws IOException {
    if (file == null) {
      file = FileChannel.open(Files.createTempFile("swarmloc", null), READ, WRITE, DELETE_ON_CLOSE);
    }
    memory.writeTo(Channels.newOutputStream(file));
    memory.reset();
    return file;
  }

  private HttpResponse handOver(ContentType type) throws IOException {
    if (file == null) {
      return HttpResponse.create().withEntity(type, memory.toByteArray());
    }
    FileChannel whole = spill().position(0);
    file = null;
    var bytes = StreamConverters.fromInputStream(() -> Channels.newInputStream(whole), 1 << 16);
    return HttpResponse.create()
        .withEntity(
            HttpEntities.create(type, size, bytes.mapMaterializedValue(Object.class::cast)));
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
