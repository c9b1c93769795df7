package org.swarmloc.gateway.sharing;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.gateway.sharing.wire.Bookmark;
import org.swarmloc.gateway.sharing.wire.LogPage;
import org.swarmloc.gateway.storage.LoggedEvent;
import org.swarmloc.protocol.Event;

/**
 * Anti-entropy for events: reads each other member's log on from a bookmark. A log holds what its
 * member has merged too, so an event outlives the member that raised it.
 */
final class CatchUp {
  private static final Peers.Topic<Bookmark, LogPage> LOG =
      new Peers.Topic<>("events.log", Bookmark.parser(), LogPage.parser());

  /** Events in a page: some 200 kB. */
  static final int PAGE = 1000;

  /** Pages in one visit, so that one long log keeps no other waiting. */
  private static final int PAGES = 10;

  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  private final Peers peers;
  private final EventLog log;
  private final EventPush wire;
  private final ReadWatermark watermark;
  private final long run = ThreadLocalRandom.current().nextLong();
  private final Map<String, Bookmark> bookmarks = new ConcurrentHashMap<>();

  CatchUp(Peers peers, EventLog log, EventPush wire, ReadWatermark watermark) {
    this.peers = peers;
    this.log = log;
    this.wire = wire;
    this.watermark = watermark;
    peers.serve(LOG, this::page);
  }

  /** Says whether it has come to the end of that member's log. */
  boolean readFrom(String member) {
    bookmarks.keySet().retainAll(peers.all());
    for (int count = 0; count < PAGES; count++) {
      Bookmark from = bookmarks.getOrDefault(member, Bookmark.getDefaultInstance());
      Optional<LogPage> page = peers.ask(member, LOG, from, TIMEOUT).join();
      if (page.isEmpty()) {
        return false;
      }
      // The disk sets the pace. If it fails, the log keeps the events until it works again.
      wire.take(page.get().getEventsList())
          .orTimeout(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
          .handle((stored, fault) -> true)
          .join();
      bookmarks.put(member, page.get().getEnd());
      if (!page.get().getMore()) {
        return true;
      }
    }
    return false;
  }

  private LogPage page(String reader, Bookmark from) {
    long start = from.getRun() == run ? from.getSequence() : 0;
    watermark.confirm(reader, start);
    List<LoggedEvent> changes = log.after(start, PAGE);
    long end = changes.isEmpty() ? start : changes.get(changes.size() - 1).sequence();
    var page = LogPage.newBuilder().setEnd(Bookmark.newBuilder().setRun(run).setSequence(end));
    changes.forEach(change -> page.addEvents(change.event()));
    if (start == 0 && changes.size() == PAGE) {
      // A newcomer must not have to read a week of events before it shows an open alert.
      List<Event> open = log.openAlerts();
      page.addAllEvents(open.subList(Math.max(0, open.size() - PAGE), open.size()));
    }
    return page.setMore(!changes.isEmpty() && end < log.head()).build();
  }
}
