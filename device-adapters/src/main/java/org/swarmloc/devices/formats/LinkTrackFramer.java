package org.swarmloc.devices.formats;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.swarmloc.devices.Framer;

/**
 * Nothing is escaped, and a false start passes the checksum once in 256. So the length must also
 * agree with the number of peers, and after any failure the search goes on from the next byte.
 */
final class LinkTrackFramer implements Framer {
  private static final int LENGTH_AT = 2;

  private final byte[] held = new byte[LinkTrackLayout.NODE_FRAME_2.length(0xFF)];
  private int size;

  /** Whether the bytes since the last frame have been counted as skipped. */
  private boolean lost;

  @Override
  public void accept(byte next, Output out) {
    held[size++] = next;
    scan(out);
  }

  @Override
  public void end(Output out) {
    while (size > 0) {
      slip(Faults.CUT, "a frame ends too soon", out);
      scan(out);
    }
    lost = false;
  }

  private void scan(Output out) {
    while (size > LENGTH_AT + 1) {
      LinkTrackLayout layout = LinkTrackLayout.marked(held[1]).orElse(null);
      int length = unsigned(LENGTH_AT) | unsigned(LENGTH_AT + 1) << Byte.SIZE;
      if (held[0] != LinkTrackLayout.HEADER || layout == null) {
        slip(Faults.UNKNOWN, "bytes that are neither NodeFrame2 nor NodeFrame3", out);
      } else if (length < layout.length(0)
          || length > layout.length(0xFF)
          || (size > layout.count && length != layout.length(unsigned(layout.count)))) {
        slip("false length", "a length of " + length + " does not fit the frame's peers", out);
      } else if (size < length) {
        return;
      } else if ((byte) IntStream.range(0, length - 1).map(i -> held[i]).sum()
          != held[length - 1]) {
        slip(Faults.BAD_CHECKSUM, "a frame's bytes do not add up to its checksum", out);
      } else {
        out.frame(Arrays.copyOf(held, length));
        drop(length);
        lost = false;
      }
    }
  }

  private void slip(String reason, String detail, Output out) {
    if (!lost || reason.equals(Faults.BAD_CHECKSUM)) {
      out.skip(reason, detail);
    }
    lost = true;
    drop(1);
  }

  private void drop(int bytes) {
    size -= bytes;
    System.arraycopy(held, bytes, held, 0, size);
  }

  private int unsigned(int at) {
    return Byte.toUnsignedInt(held[at]);
  }
}
