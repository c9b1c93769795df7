package org.swarmloc.protocol.codec;

import java.io.IOException;
import org.swarmloc.protocol.Estimate;

/** Writes estimates in one format. It neither flushes nor closes what it writes to. */
public interface EstimateWriter extends AutoCloseable {
  void write(Estimate estimate) throws IOException;

  /** Writes whatever follows the last estimate. */
  default void finish() throws IOException {}

  /** Frees temporary files. */
  @Override
  default void close() {}
}
