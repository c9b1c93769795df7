package org.swarmloc.runtime.cluster;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;

/** A clock that a test sets, and handlers that run when it says. Nothing times out. */
final class ManualTiming implements Membership.Timing {
  double now;
  private final Queue<Runnable> waiting = new ArrayDeque<>();

  void runHandlers() {
    while (!waiting.isEmpty()) {
      waiting.remove().run();
    }
  }

  @Override
  public double now() {
    return now;
  }

  @Override
  public <T> void completeAfter(Duration delay, CompletableFuture<T> future, T value) {}

  @Override
  public void execute(Runnable work) {
    waiting.add(work);
  }
}
