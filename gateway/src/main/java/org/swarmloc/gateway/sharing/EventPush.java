package org.swarmloc.gateway.sharing;

import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.DoubleSupplier;
import org.swarmloc.gateway.alerts.Alerts;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.gateway.alerts.Events;
import org.swarmloc.gateway.alerts.memory.WatchMemory;
import org.swarmloc.gateway.sharing.wire.Answer;
import org.swarmloc.gateway.sharing.wire.News;
import org.swarmloc.protocol.Event;

/**
 * Pushes this member's changes to events, and to what it has announced of nodes, as they happen. It
 * takes in those of the others. Whatever a push loses, a later round fetches.
 */
final class EventPush {
  /** Answered once the events are on disk. */
  static final Peers.Topic<News, Answer> NEWS =
      new Peers.Topic<>("events.news", News.parser(), Answer.parser());

  /** Changes that may wait to be pushed: a few megabytes. */
  private static final int MAX_WAITING = 20_000;

  private final Peers peers;
  private final EventLog log;
  private final Duration retention;
  private final DoubleSupplier clock;
  private final Executor sender;
  private final Map<String, Event> events = new LinkedHashMap<>();
  private final Map<String, WatchMemory> watches = new LinkedHashMap<>();

  EventPush(Peers peers, EventLog log, Alerts alerts, Duration retention, DoubleSupplier clock) {
    this.peers = peers;
    this.log = log;
    this.retention = retention;
    this.clock = clock;
    sender = peers.thread("events.push");
    peers.serveLater(
        NEWS,
        (from, news) -> {
          news.getWatchesMap().forEach(alerts::learn);
          return take(news.getEventsList()).thenApply(stored -> Answer.getDefaultInstance());
        });
    log.onOwnChange(event -> queue(events, event.getId(), event));
    alerts.onOwnChange((node, memory) -> queue(watches, node, memory));
  }

  /** Merges other members' copies. The result completes once they are on disk. May read. */
  CompletableFuture<?> take(Collection<Event> copies) {
    return CompletableFuture.allOf(
        copies.stream()
            .filter(this::isRetained)
            .map(log::merge)
            .toArray(CompletableFuture<?>[]::new));
  }

  /** An older one may have been acknowledged and deleted here, and must not come back. */
  private boolean isRetained(Event event) {

    return retention.isZero()
        || clock.getAsDouble() - Events.changed(event) <= retention.toMillis() / 1e3;
  }

  private synchronized <T> void queue(Map<String, T> waiting, String id, T change) {
    int before = events.size() + watches.size();
    if (before < MAX_WAITING) {
      waiting.put(id, change);
    }
    if (before == 0) {
      try {
        sender.execute(() -> peers.tellAll(NEWS, drain()));
      } catch (RejectedExecutionException stopping) {
        waiting.clear();
      }
    }
  }

  private synchronized News drain() {
    News news = News.newBuilder().addAllEvents(events.values()).putAllWatches(watches).build();
    events.clear();
    watches.clear();
    return news;
  }
}
