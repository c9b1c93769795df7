package org.swarmloc.devices;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** See {@link Framer#lines} and {@link Framer#objects}. */
final class TextFramer implements Framer {
  static final int MAX_LINE = 4096;

  private static final int FIRST_CAPACITY = 256;

  /** What may begin a line inside an object. Anything else shows that the object was cut. */
  private static final String CONTINUATIONS = " \t\r\n\"}],";

  /** What stands between the objects of an array, or pads a line. */
  private static final String FILLER = " \t[],\032";

  private final int maxBytes;
  private final boolean braces;
  private final List<byte[]> starts;

  private byte[] held = new byte[FIRST_CAPACITY];
  private int size;
  private boolean overlong;
  private int depth;
  private boolean quoted;
  private boolean escaped;
  private byte previous;
  private byte beforePrevious;

  TextFramer(int maxBytes, boolean braces, String... starts) {
    this.maxBytes = Math.max(maxBytes, FIRST_CAPACITY);
    this.braces = braces;
    this.starts = Stream.of(starts).map(start -> start.getBytes(UTF_8)).toList();
  }

  @Override
  public boolean isText() {
    return true;
  }

  @Override
  public void accept(byte next, Output out) {
    if (depth > 0 && (isLineEnd(next) ? quoted : beginsAnotherFrame(next))) {
      end(out);
    }
    beforePrevious = previous;
    previous = next;
    if (next == 0 || (depth == 0 && isLineEnd(next))) {
      // A serial line reads as zeros while it is being plugged in.
      end(out);
      return;
    }
    hold(next, out);
    for (byte[] start : starts) {
      if (size > start.length && endsWith(start)) {
        size -= start.length;
        end(out);
        for (byte again : start) {
          hold(again, out);
          nest(again);
        }
        return;
      }
    }
    if (nest(next)) {
      end(out);
    }
  }

  private boolean beginsAnotherFrame(byte next) {
    return isLineEnd(previous)
        ? next != '[' && CONTINUATIONS.indexOf(next) < 0
        : next == '{' && previous == '[' && isLineEnd(beforePrevious);
  }

  private void hold(byte next, Output out) {
    if (size == maxBytes) {
      if (!overlong) {
        out.skip("too long", "a frame is longer than " + maxBytes + " bytes");
      }
      overlong = true;
      // The tail stays, as the start of the next frame may straddle this point.
      System.arraycopy(held, size - FIRST_CAPACITY / 2, held, 0, FIRST_CAPACITY / 2);
      size = FIRST_CAPACITY / 2;
    } else if (size == held.length) {
      held = Arrays.copyOf(held, (int) Math.min(2L * size, maxBytes));
    }
    held[size++] = next;
  }

  /** Follows braces outside strings, and says whether the outermost has closed. */
  private boolean nest(byte next) {
    if (quoted) {
      quoted = escaped || next != '"';
      escaped = !escaped && next == '\\';
    } else if (braces && next == '{') {
      depth = Math.min(depth + 1, maxBytes);
    } else if (depth > 0) {
      quoted = next == '"';
      return next == '}' && --depth == 0;
    }
    return false;
  }

  private boolean endsWith(byte[] start) {
    return Arrays.equals(held, size - start.length, size, start, 0, start.length);
  }

  @Override
  public void end(Output out) {
    if (!overlong && depth > 0) {
      out.skip("cut frame", "an object ends before its closing brace");
    } else if (!overlong && IntStream.range(0, size).anyMatch(i -> FILLER.indexOf(held[i]) < 0)) {
      out.frame(Arrays.copyOf(held, size));
    }
    if (held.length > MAX_LINE) {
      held = new byte[FIRST_CAPACITY];
    }
    size = 0;
    depth = 0;
    overlong = false;
    quoted = false;
    escaped = false;
  }

  private static boolean isLineEnd(byte next) {
    return next == '\n' || next == '\r';
  }
}
