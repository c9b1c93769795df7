package org.swarmloc.gateway.routes;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Waits for a write, though not for as long as a database that hangs would have it. */
final class Durability {
  private static final long PATIENCE_SECONDS = 8;

  private Durability() {}

  /** Completes, away from the writer's thread, with the cause if the write is not on disk. */
  static CompletionStage<Optional<String>> faultOf(CompletableFuture<?> write) {
    if (write.isDone() && !write.isCompletedExceptionally()) {
      return CompletableFuture.completedStage(Optional.empty());
    }
    return write
        .copy()
        .orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
        .handleAsync((done, failure) -> Optional.ofNullable(failure).map(Durability::cause));
  }

  private static String cause(Throwable failure) {
    if (failure instanceof TimeoutException) {
      return "the database did not answer within " + PATIENCE_SECONDS + " s";
    }
    return failure.getCause() == null
        ? String.valueOf(failure.getMessage())
        : cause(failure.getCause());
  }
}
