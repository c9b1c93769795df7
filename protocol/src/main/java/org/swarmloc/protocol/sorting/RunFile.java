package org.swarmloc.protocol.sorting;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.TextInput;

/** Sorted runs of messages in one temporary file, which goes away even if the process is killed. */
final class RunFile<T extends MessageLite> implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 14;

  private record Run(long offset, long count) {}

  private final Parser<T> parser;
  private final Comparator<T> order;
  private final FileChannel file;
  private final List<Run> runs = new ArrayList<>();
  private @Nullable T last;

  RunFile(Parser<T> parser, Comparator<T> order) {
    this.parser = parser;
    this.order = order;
    try {
      this.file =
          FileChannel.open(
              Files.createTempFile("swarmloc-", ".sort"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  int runs() {
    return runs.size();
  }

  /** Adds sorted messages, at least one. If they follow on from the last run, they lengthen it. */
  void append(Iterator<T> sorted) {
    try {
      T message = sorted.next();
      boolean follows = last != null && order.compare(last, message) <= 0;
      Run run = follows ? runs.remove(runs.size() - 1) : new Run(file.position(), 0);
      var out = CodedOutputStream.newInstance(Channels.newOutputStream(file), BUFFER_BYTES);
      out.writeMessageNoTag(message);
      long count = 1;
      for (; sorted.hasNext(); count++) {
        message = sorted.next();
        out.writeMessageNoTag(message);
      }
      out.flush();
      last = message;
      runs.add(new Run(run.offset(), run.count() + count));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  List<Iterator<T>> read(int from, int to) {
    return runs.subList(from, to).stream().<Iterator<T>>map(Cursor::new).toList();
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static BadInputException failure(IOException e) {
    return TextInput.failure("the temporary folder " + System.getProperty("java.io.tmpdir"), e);
  }

  private final class Cursor implements Iterator<T> {
    private final InputStream in;
    private long left;

    Cursor(Run run) {
      this.in = new BufferedInputStream(new Tail(file, run.offset()), BUFFER_BYTES);
      this.left = run.count();
    }

    @Override
    public boolean hasNext() {
      return left > 0;
    }

    @Override
    public T next() {
      if (left <= 0) {
        throw new NoSuchElementException();
      }
      left--;
      try {
        return parser.parseFrom(in.readNBytes(CodedInputStream.readRawVarint32(in.read(), in)));
      } catch (IOException e) {
        throw failure(e);
      }
    }
  }

  /** The file from an offset on, with a position of its own. */
  private static final class Tail extends InputStream {
    private final FileChannel file;
    private long position;

    Tail(FileChannel file, long position) {
      this.file = file;
      this.position = position;
    }

    @Override
    public int read() throws IOException {
      var one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      int count = file.read(ByteBuffer.wrap(target, offset, length), position);
      position += Math.max(count, 0);
      return count;
    }
  }
}
