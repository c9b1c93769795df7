package org.swarmloc.protocol.table;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The rows of a text, one at a time. */
interface RowReader {
  /** Null at the end. */
  @Nullable Row next() throws IOException;
}
