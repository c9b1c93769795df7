package org.swarmloc.gateway.ingest;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.swarmloc.protocol.Measurement;

/** Acts on accepted rows that are no concern of a filter. It must not wait. */
public interface RowHandler {
  /**
   * Takes a row, dated by the server's clock.
   *
   * @param writes is told of each write for which the sender's answer should wait; none may fail
   * @return why the row is refused after all, fit to show
   */
  Optional<String> take(Measurement row, Consumer<CompletableFuture<?>> writes);
}
