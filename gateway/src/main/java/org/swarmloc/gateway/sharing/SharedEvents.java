package org.swarmloc.gateway.sharing;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.gateway.sharing.wire.News;
import org.swarmloc.gateway.sharing.wire.Text;
import org.swarmloc.gateway.storage.LoggedEvent;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.protocol.Event;

/** What a request needs of the other members' events. On a lone server, nothing here waits. */
public final class SharedEvents {
  private static final Peers.Topic<Text, News> FIND =
      new Peers.Topic<>("events.find", Text.parser(), News.parser());

  /** How long one question waits. A member that was only slow answers the next at once. */
  private static final Duration ATTEMPT = Duration.ofSeconds(1);

  /** Long enough for a member that has died to be found unreachable. */
  private static final Duration PATIENCE = Duration.ofSeconds(6);

  /** Keeps a member that refuses at once from being asked without pause. */
  private static final Executor AFTER_A_REST = CompletableFuture.delayedExecutor(100, MILLISECONDS);

  private final Peers peers;
  private final EventLog log;
  private final EventPush wire;
  private final Optional<ReadWatermark> watermark;
  private final Executor merger;

  /** A server that is in no cluster has no watermark. */
  SharedEvents(Peers peers, EventLog log, EventPush wire, Optional<ReadWatermark> watermark) {
    this.peers = peers;
    this.log = log;
    this.wire = wire;
    this.watermark = watermark;
    merger = peers.thread("events.found");
    peers.serve(
        FIND,
        (from, id) -> newsOf(log.lookUp(id.getValue()).stream().map(LoggedEvent::event).toList()));
  }

  /**
   * Raises calls for help, which show at once. The result completes when they are on this member's
   * disk, and on another's if any is up. It fails with a {@link StorageException} as its cause if
   * they are not.
   */
  public CompletableFuture<?> raise(List<Event> drafts) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    List<CompletableFuture<Event>> raised = drafts.stream().map(log::raise).toList();
    return CompletableFuture.allOf(raised.toArray(CompletableFuture<?>[]::new))
        .thenCompose(
            stored -> {
              Map<String, Event> latest = new LinkedHashMap<>();
              raised.forEach(event -> latest.put(event.join().getId(), event.join()));
              return latest.isEmpty()
                  ? completedFuture(true)
                  : copyToAnother(newsOf(latest.values()), deadline);
            });
  }

  /** The first to confirm is enough, so one member that hangs delays nothing. */
  private CompletableFuture<Boolean> copyToAnother(News news, long deadline) {
    List<String> others = peers.up();
    if (others.isEmpty()) {
      return completedFuture(true);
    }
    var copied = new CompletableFuture<Boolean>();
    CompletableFuture<?>[] asked =
        others.stream()
            .map(member -> peers.ask(member, EventPush.NEWS, news, ATTEMPT))
            .map(asking -> asking.thenAccept(it -> it.ifPresent(yes -> copied.complete(true))))
            .toArray(CompletableFuture<?>[]::new);
    var unused =
        CompletableFuture.allOf(asked).thenRunAsync(() -> copied.complete(false), AFTER_A_REST);
    return copied.thenCompose(
        done -> {
          if (!done && System.nanoTime() - deadline > 0 && !peers.up().isEmpty()) {
            throw new StorageException("no other member has confirmed its copy");
          }
          return done ? completedFuture(true) : copyToAnother(news, deadline);
        });
  }

  /** Completes when the log has the event, if it or any member that answers knows it. May read. */
  public CompletableFuture<?> fetch(String id) {
    if (peers.reachable().isEmpty() || log.lookUp(id).isPresent()) {
      return completedFuture(true);
    }
    return peers
        .askAll(FIND, Text.newBuilder().setValue(id).build(), ATTEMPT)
        .thenAcceptAsync(
            found -> {
              var unused =
                  wire.take(found.stream().flatMap(it -> it.getEventsList().stream()).toList());
            },
            merger);
  }

  /** Completes when the members that answer promptly have stored a change. It never fails. */
  public CompletableFuture<?> spread(Event event) {
    return peers.askAll(EventPush.NEWS, newsOf(List.of(event)), ATTEMPT);
  }

  /**
   * Where in this member's log to read on from, for a client that last saw this event on any
   * member. Each has its own order, so the client may see some again, but misses none. May read.
   */
  public long resumeAfter(String id) {
    return log.lookUp(id)
        .map(
            seen ->
                Math.min(
                    seen.first(),
                    watermark.map(it -> it.at(seen.event().getTime())).orElse(Long.MAX_VALUE)))
        .orElse(0L);
  }

  private static News newsOf(Iterable<Event> events) {
    return News.newBuilder().addAllEvents(events).build();
  }
}
