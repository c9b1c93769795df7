package org.swarmloc.gateway.stream;

import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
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
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.sharing.SharedEvents;
import org.swarmloc.gateway.storage.StorageException;

/** The WebSocket. A tick that finds a client's socket full is dropped, so nothing piles up. */
public final class StreamRoute implements AutoCloseable {
  /** Each costs a copy of every position, five times a second. */
  private static final int MAX_CLIENTS = 256;

  private static final Duration PERIOD = Duration.ofSeconds(1).dividedBy(Subscription.RATE);

  private final Subscription.Sources sources;
  private final SharedEvents events;
  private final Executor pollers;
  private final AtomicInteger clients = new AtomicInteger();
  private final SharedKillSwitch end = KillSwitches.shared("streams");

  public StreamRoute(ActorSystem<?> system, Subscription.Sources sources, SharedEvents events) {
    this.events = events;
    this.sources = sources;
    this.pollers = system.dispatchers().lookup(DispatcherSelector.blocking());
  }

  public List<Endpoint> endpoints() {
    return List.of(Endpoint.api("GET /stream", Role.VIEW, this::open).withQuery("after"));
  }

  public int clients() {
    return clients.get();
  }

  private HttpResponse open(Call call) {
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
    OptionalLong after = call.query().text("after").stream().mapToLong(this::sequenceOf).findAny();
    var subscription = new Subscription(sources, call.role(), after);
    Source<Message, NotUsed> messages =
        Source.tick(Duration.ZERO, PERIOD, true)
            .mapAsync(1, tick -> CompletableFuture.supplyAsync(() -> poll(subscription), pollers))
            .mapConcat(due -> due)
            .<Message>map(TextMessage::create)
            .via(end.flow())
            .watchTermination(
                (timer, ended) -> {
                  clients.incrementAndGet();
                  ended.whenComplete((done, failure) -> clients.decrementAndGet());
                  return NotUsed.getInstance();
                });
    return upgrade.handleMessagesWith(Flow.fromSinkAndSourceCoupled(ignoring(), messages));
  }

  /** The client reconnects after a failure, so only the log would tell of it. */
  private List<String> poll(Subscription subscription) {
    try {
      return subscription.poll();
    } catch (RuntimeException e) {
      sources.situation().faults().report("bug", "a stream failed; the log has the cause", e);
      throw e;
    }
  }

  /** Where the id is not known, or cannot be looked up, sending everything loses nothing. */
  private long sequenceOf(String id) {
    try {
      return id.matches("[\\w-]+") ? events.resumeAfter(id) : 0;
    } catch (StorageException e) {
      return 0;
    }
  }

  /** A message that is not read to its end would block the frames behind it. */
  private static Sink<Message, NotUsed> ignoring() {
    return Flow.of(Message.class)
        .flatMapConcat(
            message ->
                message.isText()
                    ? message
                        .asTextMessage()
                        .getStreamedText()
                        .map(part -> true)
                        .mapMaterializedValue(Object.class::cast)
                    : message
                        .asBinaryMessage()
                        .getStreamedData()
                        .map(part -> true)
                        .mapMaterializedValue(Object.class::cast))
        .to(Sink.ignore());
  }

  /** Ends every client's stream with a proper close. */
  @Override
  public void close() {
    end.shutdown();
  }
}
