package org.swarmloc.protocol.table;

import java.io.IOException;
import java.io.Reader;
import org.swarmloc.protocol.BadInputException;

/** Stops a row that never ends before it fills the heap. */
final class BoundedReader extends Reader {
  /** A thousand times the longest real row. */
  static final int MAX_ROW_CHARS = 1 << 20;

  private final String source;
  private final Reader text;
  private long line = 1;
  private long taken;

  BoundedReader(String source, Reader text) {
    this.source = source;
    this.text = text;
  }

  /** Starts the count afresh for a row on or after the given line. */
  void beginRow(long firstLine) {
    line = firstLine;
    taken = 0;
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    if (taken > MAX_ROW_CHARS) {
      throw new BadInputException(
          source + ":" + line,
          "a row runs on for more than "
              + MAX_ROW_CHARS
              + " characters; is a line end or a closing quote missing?");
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
