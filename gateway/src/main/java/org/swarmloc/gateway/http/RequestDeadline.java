package org.swarmloc.gateway.http;

import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.stream.KillSwitches;
import org.apache.pekko.stream.Materializer;
import org.apache.pekko.stream.SharedKillSwitch;
import org.apache.pekko.stream.javadsl.Flow;

/**
 * Closes a connection whose next request does not come in time. Pekko's idle timeout is no such
 * limit: every byte of a header starts it again.
 */
final class RequestDeadline {
  private final Materializer timers;
  private final Duration between;
  private final SharedKillSwitch closer = KillSwitches.shared("request-deadline");
  private Cancellable timer = Cancellable.alreadyCancelled();
  private long dueNanos;
  private boolean answering;
  private boolean ended;

  private RequestDeadline(Materializer timers, Duration between) {
    this.timers = timers;
    this.between = between;
  }

  /**
   * The requests and answers of one connection.
   *
   * @param first the time from its opening to the end of the first request's headers
   * @param between the same from each answer to the next request
   */
  static Flow<HttpRequest, HttpResponse, ?> around(
      Function<HttpRequest, CompletionStage<HttpResponse>> handler,
      Duration first,
      Duration between) {
    return Flow.fromMaterializer(
        (materializer, attributes) -> {
          var deadline = new RequestDeadline(materializer, between);
          deadline.expect(first);
          deadline.check();
          return Flow.of(HttpRequest.class)
              .mapAsync(1, request -> deadline.suspendedDuring(request, handler))
              .via(deadline.closer.flow())
              .watchTermination(
                  (unused, done) -> done.whenComplete((any, failure) -> deadline.end()));
        });
  }

  private CompletionStage<HttpResponse> suspendedDuring(
      HttpRequest request, Function<HttpRequest, CompletionStage<HttpResponse>> handler) {
    synchronized (this) {
      answering = true;
    }
    return handler.apply(request).whenComplete((response, failure) -> expect(between));
  }

  private synchronized void expect(Duration within) {
    answering = false;
    long due = System.nanoTime() + within.toNanos();
    boolean sooner = due - dueNanos < 0;
    dueNanos = due;
    if (sooner && timer.cancel()) {
      check();
    }
  }

  /** A later deadline is seen only when the timer goes off, so most requests set no timer. */
  private synchronized void check() {
    long left = answering ? between.toNanos() : dueNanos - System.nanoTime();
    if (left <= 0) {
      closer.shutdown();
    } else if (!ended) {
      timer =
          timers
              .system()
              .scheduler()
              .scheduleOnce(Duration.ofNanos(left), this::check, timers.executionContext());
    }
  }

  private synchronized void end() {
    ended = true;
    timer.cancel();
  }
}
