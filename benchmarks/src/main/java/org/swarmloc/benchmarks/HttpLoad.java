package org.swarmloc.benchmarks;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.MeasurementBatch;

/** A fleet that posts to a server and a client of its stream. */
final class HttpLoad implements AutoCloseable {
  private static final int BATCH = 50;
  private static final int CONNECTIONS = 16;
  private static final int ACCEPTED = 202;
  private static final int FULL = 429;

  /** In seconds: rows are dated no earlier than this, or they would go to history alone. */
  private static final double MAX_LAG = 1;

  /**
   * What became of a spell of load.
   *
   * @param offered rows a second
   * @param median of the rows' delays, in milliseconds, as is the 99th percentile
   */
  record Spell(double offered, double refusedShare, double median, double p99) {}

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Arrivals arrivals = new Arrivals();
  private final Semaphore connections = new Semaphore(CONNECTIONS);
  private final AtomicInteger refused = new AtomicInteger();
  private final CompletableFuture<Boolean> failure = new CompletableFuture<>();
  private final Fleet fleet;
  private final URI measurements;
  private final WebSocket stream;

  HttpLoad(URI server, int nodes) {
    fleet = new Fleet(nodes);
    measurements = server.resolve("/api/v1/measurements");
    URI socket = URI.create("ws://" + server.getAuthority() + "/api/v1/stream");
    stream = http.newWebSocketBuilder().buildAsync(socket, arrivals).join();
  }

  /** Sends as fast as positions come back, with a few rows of each node under way. */
  Spell flatOut(double seconds) {
    double start = Fleet.now();
    int batches = 0;
    for (; Fleet.now() < start + seconds; batches++) {
      Usage.await("positions", () -> arrivals.waiting() < 3 * fleet.size());
      send(Fleet.now(), false);
    }
    return end(start, batches);
  }

  /**
   * Sends on a timetable. A row that cannot be sent in time is still timed from when it was due.
   */
  Spell inOrder(double rowsASecond, double seconds) {
    return timetable(rowsASecond, seconds, true);
  }

  /** The same over many connections, so that requests may overtake each other. */
  Spell flood(double rowsASecond, double seconds) {
    return timetable(rowsASecond, seconds, false);
  }

  /** New nodes take the others' places, and so have not learnt to wait for rows out of order. */
  void renew() {
    var leaving = IntStream.range(0, fleet.size()).mapToObj(it -> fleet.replace(it, Fleet.now()));
    post(leaving.toList()).join();
  }

  private Spell timetable(double rowsASecond, double seconds, boolean inOrder) {
    double start = Fleet.now();
    int batches = (int) Math.ceil(rowsASecond * seconds / BATCH);
    for (int batch = 0; batch < batches; batch++) {
      double due = start + batch * BATCH / rowsASecond;
      Usage.sleepUntil(due);
      send(Math.max(due, Fleet.now() - MAX_LAG), inOrder);
    }
    return end(start, batches);
  }

  /** Whether the server has stored it. */
  boolean callForHelp() {
    var sos =
        Measurement.newBuilder().setNode("caller").setSos(Measurement.Sos.getDefaultInstance());
    return post(List.of(sos.build())).join() == ACCEPTED;
  }

  private Spell end(double start, int batches) {
    double offered = batches * BATCH / (Fleet.now() - start);
    Usage.await(
        "the last positions",
        () ->
            failure.getNow(false)
                || (arrivals.waiting() == 0 && connections.availablePermits() == CONNECTIONS));
    double[] delays = arrivals.takeDelays();
    return new Spell(
        offered,
        refused.getAndSet(0) / (double) batches,
        millis(delays, 0.5),
        millis(delays, 0.99));
  }

  private static double millis(double[] sorted, double quantile) {
    return sorted.length == 0 ? Double.NaN : 1000 * sorted[(int) (quantile * (sorted.length - 1))];
  }

  private void send(double time, boolean inOrder) {
    int permits = inOrder ? CONNECTIONS : 1;
    List<Measurement> rows = fleet.next(BATCH, time);
    arrivals.expect(rows);
    connections.acquireUninterruptibly(permits);
    var unused =
        post(rows)
            .whenComplete(
                (status, fault) -> {
                  if (fault != null || (status != ACCEPTED && status != FULL)) {
                    failure.completeExceptionally(
                        new IllegalStateException("the server answered " + status, fault));
                  } else if (status == FULL) {
                    refused.incrementAndGet();
                    arrivals.cancel(rows);
                  }
                  connections.release(permits);
                });
  }

  private CompletableFuture<Integer> post(List<Measurement> rows) {
    byte[] body = MeasurementBatch.newBuilder().addAllMeasurements(rows).build().toByteArray();
    var request =
        HttpRequest.newBuilder(measurements)
            .header("Content-Type", "application/x-protobuf")
            .POST(HttpRequest.BodyPublishers.ofByteArray(body));
    return http.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding())
        .thenApply(HttpResponse::statusCode);
  }

  @Override
  public void close() {
    stream.abort();
  }
}
