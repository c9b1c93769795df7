package org.swarmloc.gateway.alerts;

import java.security.SecureRandom;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.swarmloc.gateway.storage.EventArchive;
import org.swarmloc.gateway.storage.EventQuery;
import org.swarmloc.gateway.storage.LoggedEvent;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.protocol.Event;

/**
 * One member's events. A change shows at once, from memory, and is written behind.
 *
 * <p>Each change gives a future that completes once it is on disk. If the store fails, so does the
 * future, with a {@link StorageException} as its cause; the change stands, and is written when the
 * store recovers. Futures complete on the writer's thread, so what follows them must not block.
 *
 * <p>A method that "may read" waits for the store only for an event that is not in memory.
 */
public final class EventLog implements AutoCloseable {
  /** Events in memory of each rank: open SOS, other open alerts, and the rest. Some 15 MB each. */
  private static final int CAPACITY = 50_000;

  /** Seconds within which an SOS with the same device time is the same message, sent again. */
  private static final double RETRY_WINDOW = 60;

  /** Seconds of quiet after which an SOS is a new call, even if the last is still open. */
  private static final double REPEAT_WINDOW = 300;

  private static final Comparator<LoggedEvent> OLDEST_FIRST =
      Comparator.comparingDouble((LoggedEvent it) -> it.event().getTime())
          .thenComparingLong(LoggedEvent::first);

  private final EventArchive archive;
  private final RecentEvents recent;
  private final EventWriter eventWriter;

  /** 63 random bits, so that no two runs of any members share an id. */
  private final String run = Long.toString(new SecureRandom().nextLong() >>> 1, 36);

  private volatile Consumer<Event> ownChanges = event -> {};

  /** Reads what the store holds, and takes up the open alerts of members that share it. */
  public EventLog(EventArchive archive) {
    this(archive, CAPACITY);
  }

  /** With another limit on the events of each rank that stay in memory. */
  public EventLog(EventArchive archive, int capacity) {
    this.archive = archive;
    recent = new RecentEvents(capacity);
    List<LoggedEvent> latest = archive.latest(capacity);
    latest.forEach(recent::put);
    if (latest.size() == capacity) {
      double newest = latest.stream().mapToDouble(it -> it.event().getTime()).max().orElseThrow();
      recent.lacks(latest.get(capacity - 1).sequence(), newest);
      archive.open(2 * capacity).forEach(recent::put);
    }
    eventWriter = new EventWriter(archive, recent, latest.isEmpty() ? 0 : latest.get(0).sequence());
    for (Event copy : archive.newsFromOthers(capacity)) {
      var unused = merge(copy);
    }
    eventWriter.start();
  }

  /**
   * Gives a draft its id, and adds it. An SOS is folded into the node's last one if that is open or
   * is the same message. A draft with an id is one that other members may raise too, and is added
   * only if it is new. Never waits.
   */
  public CompletableFuture<Event> raise(Event draft) {
    checkTimes(draft);
    synchronized (eventWriter) {
      Optional<Event> folded =
          draft.getType() == Event.Type.SOS
              ? recent.lastSos(draft.getNode()).flatMap(last -> fold(last, draft))
              : recent.find(draft.getId()).map(LoggedEvent::event);
      String id = draft.getId().isEmpty() ? run + "-" + (eventWriter.head() + 1) : draft.getId();
      Event event =
          folded.orElseGet(
              () -> draft.toBuilder().setId(id).setCount(1).setLastTime(draft.getTime()).build());
      return change(recent.find(event.getId()), event);
    }
  }

  private CompletableFuture<Event> change(Optional<LoggedEvent> before, Event event) {
    LoggedEvent entry = eventWriter.append(before, event);
    ownChanges.accept(event);
    return eventWriter.whenStored(entry);
  }

  /** Sets who hears of what is raised or acknowledged here, and not merged. It must not block. */
  public void onOwnChange(Consumer<Event> listener) {
    ownChanges = listener;
  }

  /** Raises an event for a caller that has no one to tell when it is on disk. */
  public void post(Event draft) {
    var unused = raise(draft);
  }

  private static Optional<Event> fold(Event last, Event sos) {
    double quiet = Math.abs(sos.getTime() - last.getLastTime());
    boolean same =
        sos.hasDeviceTime() && last.hasDeviceTime() && sos.getDeviceTime() == last.getDeviceTime();
    // A clock that is stuck, or counts from the start, gives a new call the time of an old one.
    boolean trueClock = Math.abs(last.getDeviceTime() - last.getTime()) <= RETRY_WINDOW;
    boolean retry = same && (quiet <= RETRY_WINDOW || (trueClock && Events.isOpenCall(last)));
    if (!Events.isUnseen(last)) {
      return retry ? Optional.of(last) : Optional.empty();
    }
    if (quiet > REPEAT_WINDOW && !retry) {
      return Optional.empty();
    }
    var repeated =
        sos.toBuilder()
            .setId(last.getId())
            .setTime(last.getTime())
            .setCount(last.getCount() + 1)
            .setLastTime(Math.max(sos.getTime(), Math.nextUp(last.getLastTime())));
    if (!sos.hasEstimate() && last.hasEstimate()) {
      repeated.setEstimate(last.getEstimate());
    }
    return Optional.of(repeated.build());
  }

  /** Empty if no event has the id. The first acknowledgement stands. May read. */
  public Optional<CompletableFuture<Event>> acknowledge(String id, String by, double now) {
    return answer(id, by, now, false);
  }

  /**
   * Ends an alert, which acknowledges it too. To end an SOS is to end its node's earlier ones.
   * Empty if no event has the id. The first resolution stands. May read.
   */
  public Optional<CompletableFuture<Event>> resolve(String id, String by, double now) {
    Event call = lookUp(id).map(LoggedEvent::event).filter(Events::isOpenCall).orElse(null);
    for (Event other : openCalls()) {
      if (call != null
          && other.getNode().equals(call.getNode())
          && other.getTime() < call.getTime()) {
        var unused = answer(other.getId(), by, now, true);
      }
    }
    return answer(id, by, now, true);
  }

  private Optional<CompletableFuture<Event>> answer(
      String id, String by, double now, boolean ends) {
    Optional<LoggedEvent> known = lookUp(id);
    Optional<Event> found =
        known.map(LoggedEvent::event).or(() -> archive.copies(id).stream().reduce(Events::join));
    if (found.isEmpty()) {
      return Optional.empty();
    }
    synchronized (eventWriter) {
      Optional<LoggedEvent> before = recent.find(id).or(() -> known);
      var event = before.map(LoggedEvent::event).orElse(found.get()).toBuilder();
      // Not before what it answers, even if the clock was set back.
      double time = Math.max(now, Events.changed(event.build()));
      var answer = Event.Acknowledgement.newBuilder().setTime(time).setBy(by);
      if (!event.hasAcknowledgement()) {
        event.setAcknowledgement(answer);
      }
      if (ends && !event.hasResolution()) {
        event.setResolution(answer);
      }
      return Optional.of(change(before, event.build()));
    }
  }

  /**
   * Takes another member's copy of an event. Copies may come in any order and any number of times,
   * and subscribers hear only of one that changes something. May read.
   */
  public CompletableFuture<Event> merge(Event copy) {
    checkTimes(copy);
    Optional<LoggedEvent> known;
    boolean certain;
    synchronized (eventWriter) {
      known = recent.find(copy.getId());
      certain = known.isPresent() || recent.isCompleteAt(copy.getTime());
    }
    Optional<LoggedEvent> stored = certain ? known : archive.find(copy.getId());
    LoggedEvent entry;
    CompletableFuture<Event> done;
    synchronized (eventWriter) {
      Optional<LoggedEvent> before = recent.find(copy.getId()).or(() -> stored);
      entry =
          eventWriter.append(before, before.map(it -> Events.join(it.event(), copy)).orElse(copy));
      done = eventWriter.whenStored(entry);
    }
    return Events.unansweredRepeat(entry.event())
        .map(repeat -> done.thenCombine(merge(repeat), (first, second) -> first))
        .orElse(done);
  }

  /** The latest that match, oldest first. With the store down, it answers from memory. */
  public List<Event> list(EventQuery query) {
    Map<String, LoggedEvent> all = new HashMap<>();
    try {
      List<Event> stored = archive.matching(query);
      for (int i = 0; i < stored.size(); i++) {
        all.put(stored.get(i).getId(), new LoggedEvent(-i, 0, stored.get(i)));
      }
    } catch (StorageException e) {
      // The store reports its own fault, and memory holds the latest events and all open alerts.
    }
    synchronized (eventWriter) {
      for (LoggedEvent entry : recent.after(0, Integer.MAX_VALUE)) {
        if (query.matches(entry.event()) || all.containsKey(entry.event().getId())) {
          all.merge(
              entry.event().getId(),
              entry,
              (a, b) -> new LoggedEvent(b.first(), 0, Events.join(a.event(), b.event())));
        }
      }
    }
    List<Event> events = oldestFirst(all.values()).filter(query::matches).toList();
    return events.subList(Math.max(0, events.size() - query.limit()), events.size());
  }

  /** The alerts that no one has acknowledged, oldest first. Never waits. */
  public List<Event> openAlerts() {
    synchronized (eventWriter) {
      return oldestFirst(recent.unseen()).toList();
    }
  }

  /** Each SOS that no one has resolved, oldest first. Never waits. */
  public List<Event> openCalls() {
    synchronized (eventWriter) {
      return oldestFirst(recent.openCalls()).toList();
    }
  }

  /**
   * Tells of each later change, in order, under the log's lock: the subscriber must not block or
   * change the log. One that may fall behind should only take note, and read on with {@link
   * #after}.
   *
   * @return what ends the subscription
   */
  public Runnable subscribe(Consumer<LoggedEvent> subscriber) {
    return eventWriter.subscribe(subscriber);
  }

  /** The sequence of the latest change; 0 if there is none. */
  public long head() {
    return eventWriter.head();
  }

  /** The sequence up to which the log is on disk. */
  public long written() {
    return eventWriter.written();
  }

  /** Completes once the changes so far are on disk. */
  public CompletableFuture<?> whenWritten() {
    synchronized (eventWriter) {
      return CompletableFuture.allOf(
          last().stream().map(eventWriter::whenStored).toArray(CompletableFuture<?>[]::new));
    }
  }

  /** The latest change. Take it before a snapshot, and read on from its sequence. Never waits. */
  public Optional<LoggedEvent> last() {
    synchronized (eventWriter) {
      return recent.after(eventWriter.head() - 1, 1).stream().findFirst();
    }
  }

  /**
   * Where to read on from, for a client that last saw this event. That is where the event was
   * raised, whatever became of it, so the client may see some again but misses none. May read.
   */
  public OptionalLong sequenceOf(String id) {
    return lookUp(id).stream().mapToLong(LoggedEvent::first).findFirst();
  }

  /**
   * The events that changed after a sequence, as they are now, in the order of their latest change.
   * Read on from the last one's sequence until none comes. May read.
   */
  public List<LoggedEvent> after(long sequence, int limit) {
    long written;
    List<LoggedEvent> inMemory;
    synchronized (eventWriter) {
      written = eventWriter.written();
      inMemory = recent.after(sequence, limit);
      if (recent.isCompleteAfter(sequence) || sequence >= written) {
        return inMemory;
      }
    }
    List<LoggedEvent> stored = archive.after(sequence, limit);
    return stored.isEmpty() ? inMemory : stored;
  }

  /** Writes what is left, if the store works. */
  @Override
  public void close() {
    eventWriter.close();
  }

  /** Empty if this member does not have the event. May read. */
  public Optional<LoggedEvent> lookUp(String id) {
    synchronized (eventWriter) {
      Optional<LoggedEvent> known = recent.find(id);
      if (known.isPresent() || recent.isCompleteAfter(0)) {
        return known;
      }
    }
    return archive.find(id);
  }

  private static Stream<Event> oldestFirst(Collection<LoggedEvent> entries) {
    return entries.stream().sorted(OLDEST_FIRST).map(LoggedEvent::event);
  }

  /** The store would refuse such an event, and hold up every later one. */
  private static void checkTimes(Event event) {
    double sum =
        event.getTime()
            + event.getLastTime()
            + event.getAcknowledgement().getTime()
            + event.getResolution().getTime();
    if (!Double.isFinite(sum)) {
      throw new IllegalArgumentException("an event's times must be finite");
    }
  }
}
