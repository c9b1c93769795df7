package org.swarmloc.protocol.text;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.swarmloc.protocol.BadInputException;

/** Unpacks gzip, and stops at data that swells as no recording does. */
public final class Gunzip extends InputStream {
  /** Logs shrink to no less than about a fiftieth; a run of one byte, to a thousandth. */
  private static final int MAX_RATIO = 200;

  /** So much costs nothing, however well it was packed. */
  private static final int FREE_BYTES = 4 << 20;

  private static final int BUFFER_BYTES = 1 << 13;

  private final String place;
  private final InputStream in;
  private long packed;
  private long unpacked;

  public Gunzip(String place, InputStream source) throws IOException {
    this.place = place;
    this.in = new GZIPInputStream(new Source(source), BUFFER_BYTES);
  }

  @Override
  public int read() throws IOException {
    var one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    int count = in.read(target, offset, length);
    unpacked += Math.max(count, 0);
    if (unpacked > FREE_BYTES + MAX_RATIO * packed) {
      throw new BadInputException(
          place,
          "unpacks to more than "
              + MAX_RATIO
              + " times its size; if that is right, unpack it first");
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private final class Source extends FilterInputStream {
    Source(InputStream source) {
      super(source);
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      int count = super.read(target, offset, length);
      packed += Math.max(count, 0);
      return count;
    }

    /**
     * GZIPInputStream looks for a further member only if bytes are available at that instant, and
     * so would silently drop the rest of a concatenated log from a slow pipe.
     */
    @Override
    public int available() {
      return 1;
    }
  }
}
