package org.swarmloc.cli;

import java.io.PrintWriter;
import java.util.function.Consumer;
import org.swarmloc.protocol.SkippedRow;

/** Warns of the first few rows that a reader skips, and counts the rest. */
final class SkippedRows implements Consumer<SkippedRow> {
  private static final int SHOWN = 10;

  private final PrintWriter err;
  private long count;

  SkippedRows(PrintWriter err) {
    this.err = err;
  }

  @Override
  public void accept(SkippedRow row) {
    if (++count <= SHOWN) {
      err.println("skipped " + row.message());
    }
  }

  void sumUp() {
    if (count > SHOWN) {
      err.println("skipped " + count + " rows in all");
    }
  }
}
