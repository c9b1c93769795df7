package org.swarmloc.gateway.stream;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.http.javadsl.model.AttributeKeys;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.ws.Message;
import org.apache.pekko.http.javadsl.model.ws.TextMessage;
import org.apache.pekko.http.javadsl.model.ws.WebSocketUpgrade;
import org.apache.pekko.stream.KillSwitches;
import org.apache.pekko.stream.SharedKillSwitch;
import org.apache.pekko.stream.javadsl.Flow;
import org.swarmloc.gateway.http.AccessCheck;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.situation.ServerFaults;

/** The open WebSockets. Messages are made only when a socket has room, so nothing piles up. */
public final class Sockets implements AutoCloseable {
  /** Each costs a copy of every position that changes. */
  private static final int MAX_CLIENTS = 256;

  private final ServerFaults faults;
  private final AccessCheck access;
  private final Executor pollers;
  private final AtomicInteger clients = new AtomicInteger();
  private final SharedKillSwitch end = KillSwitches.shared("streams");

  public Sockets(ActorSystem<?> system, ServerFaults faults, AccessCheck access) {
    this.faults = faults;
    this.access = access;
    this.pollers = system.dispatchers().lookup(DispatcherSelector.blocking());
  }

  public int clients() {
    return clients.get();
  }

  /**
   * Upgrades a request.
   *
   * @param steps makes a flow of steps. They run one at a time, may block, and give what to send
   */
  public HttpResponse open(
      Call call, Supplier<Flow<Message, Supplier<List<String>>, NotUsed>> steps) {
    WebSocketUpgrade upgrade =
        call.request()
            .getAttribute(AttributeKeys.webSocketUpgrade)
            .orElseThrow(
                () ->
                    new Problem(426, "this route is a WebSocket")
                        .withHeader("Upgrade", "websocket"));
    if (clients.get() >= MAX_CLIENTS) {
      throw Problem.forNow(429, "the server has its limit of " + MAX_CLIENTS + " streams open");
    }
    BooleanSupplier signedOut = access.signedOut(call.request());
    return upgrade.handleMessagesWith(
        steps
            .get()
            .takeWhile(step -> !signedOut.getAsBoolean())
            .mapAsync(1, step -> CompletableFuture.supplyAsync(() -> run(step), pollers))
            .mapConcat(due -> due)
            .<Message>map(TextMessage::create)
            .via(end.flow())
            .watchTermination(
                (unused, ended) -> {
                  clients.incrementAndGet();
                  ended.whenComplete((done, failure) -> clients.decrementAndGet());
                  return NotUsed.getInstance();
                }));
  }

  /** The client reconnects after a failure, so only the log would tell of it. */
  private List<String> run(Supplier<List<String>> step) {
    try {
      return step.get();
    } catch (RuntimeException e) {
      faults.report("bug", "a stream failed; the log has the cause", e);
      throw e;
    }
  }

  /** Ends every client's stream with a proper close. */
  @Override
  public void close() {
    end.shutdown();
  }
}
