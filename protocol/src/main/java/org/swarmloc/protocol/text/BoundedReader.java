package org.swarmloc.protocol.text;

import java.io.IOException;
import java.io.Reader;
import org.swarmloc.protocol.BadInputException;

/** Stops a row that never ends before it fills the heap. */
public final class BoundedReader extends Reader {
  /** A thousand times the longest real row. */
  private static final int MAX_ROW_CHARS = 1 << 20;

  private final String source;
  private final Reader text;
  private final String unit;
  private final String ending;
  private long line = 1;
  private long taken;

  public BoundedReader(String source, Reader text) {
    this(source, text, "a row", "a line end or a closing quote");
  }

  /** For text whose unit is not the row, and what ends one. */
  BoundedReader(String source, Reader text, String unit, String ending) {
    this.unit = unit;
    this.ending = ending;
    this.source = source;
    this.text = text;
  }

  /** Starts the count afresh for a row on or after the given line. */
  public void beginRow(long firstLine) {
    line = firstLine;
    taken = 0;
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    if (taken > MAX_ROW_CHARS) {
      throw new BadInputException(
          source + ":" + line,
          unit
              + " runs on for more than "
              + MAX_ROW_CHARS
              + " characters; is "
              + ending
              + " missing?");
    }
    int count = text.read(target, offset, length);
    taken += Math.max(count, 0);
    return count;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
