package org.swarmloc.gateway.http;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.swarmloc.gateway.http.Endpoint.Pool;

/** The threads on which handlers run, away from the actors'. */
final class RequestPools implements AutoCloseable {
  private static final int THREADS = 4;

  /** More requests than this for the database would wait longer than their callers do. */
  private static final int STORAGE_QUEUE = 128;

  private final Map<Pool, ExecutorService> pools = new EnumMap<>(Pool.class);

  /** A connection has one request at a time, so a queue as long as their limit refuses no SOS. */
  RequestPools(int maxConnections) {
    for (Pool pool : Pool.values()) {
      int waiting = pool == Pool.STORAGE ? STORAGE_QUEUE : maxConnections;
      pools.put(
          pool,
          new ThreadPoolExecutor(
              THREADS,
              THREADS,
              0,
              TimeUnit.SECONDS,
              new LinkedBlockingQueue<>(waiting),
              work -> daemon(work, "swarmloc-http-" + pool)));
    }
  }

  <T> CompletionStage<T> run(Pool pool, Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(work, Objects.requireNonNull(pools.get(pool)));
    } catch (RejectedExecutionException e) {
      return CompletableFuture.failedStage(
          Problem.forNow(429, "too many requests of this kind are waiting"));
    }
  }

  private static Thread daemon(Runnable work, String name) {
    var thread = new Thread(work, name);
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public void close() {
    pools.values().forEach(ExecutorService::shutdownNow);
  }
}
