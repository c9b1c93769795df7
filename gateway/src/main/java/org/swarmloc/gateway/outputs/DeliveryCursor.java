package org.swarmloc.gateway.outputs;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.swarmloc.devices.decoding.Recent;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.gateway.alerts.Events;
import org.swarmloc.gateway.outputs.wire.Edition;
import org.swarmloc.gateway.outputs.wire.Progress;
import org.swarmloc.gateway.storage.Blobs;
import org.swarmloc.gateway.storage.LoggedEvent;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Event;

/**
 * What one destination has had. The event log is the queue, so all that is stored is a place in it.
 * One thread moves that place, and any may ask.
 */
final class DeliveryCursor {
  private static final int VERSION = 1;

  /** Changes that are looked at in one turn. */
  private static final int PAGE = 200;

  /** Deliveries out of the log's order that are remembered. Beyond it, some are repeated. */
  private static final int REMEMBERED = 10_000;

  /** Seconds by which members' clocks may differ. */
  private static final double SKEW = 5;

  private final EventLog log;
  private final Blobs shelf;
  private final String name;
  private final Set<Edition> delivered =
      Collections.synchronizedSet(Collections.newSetFromMap(new Recent<>(REMEMBERED)));
  private volatile double since;
  private volatile long sequence;
  private Progress stored = Progress.getDefaultInstance();

  DeliveryCursor(EventLog log, Blobs shelf, String name, double now) {
    this.log = log;
    this.shelf = shelf;
    this.name = name;
    Optional<Progress> earlier = shelf.load(name).map(DeliveryCursor::read);
    since = earlier.map(Progress::getSince).orElse(now);
    sequence = Math.min(earlier.map(Progress::getSequence).orElse(0L), log.written());
    store();
  }

  /** A damaged one sends the whole log again, which loses nothing. */
  private static Progress read(ByteString bytes) {
    try {
      Progress progress = Progress.parseFrom(bytes);
      if (progress.getVersion() > VERSION) {
        throw new BadInputException("storage", "a later release wrote the outputs' progress");
      }
      return progress;
    } catch (InvalidProtocolBufferException e) {
      return Progress.getDefaultInstance();
    }
  }

  double since() {
    return since;
  }

  /** A newcomer answers for all that the cluster owes, unless it has passed over some already. */
  void adopt(double earlier) {
    if (sequence == 0) {
      since = Math.min(since, earlier);
    }
  }

  /** After the clock was set back, new events would seem older than the destination. */
  void noteTime(double now) {
    if (now < since - SKEW) {
      since = now - SKEW;
    }
  }

  /** The changes that have not been passed yet. */
  long backlog() {
    return log.head() - sequence;
  }

  /** The next changes, in order. May read. */
  List<LoggedEvent> page() {
    return log.after(sequence, PAGE);
  }

  /** The events of a page, after any open SOS that still waits, however far behind. May read. */
  List<Event> byUrgency(List<LoggedEvent> page) {
    Stream<LoggedEvent> all =
        page.get(page.size() - 1).sequence() < log.head()
            ? log.openAlerts().stream()
                .filter(DeliveryCursor::isCall)
                .flatMap(call -> log.lookUp(call.getId()).stream())
                .filter(call -> call.sequence() > sequence)
            : page.stream();
    Stream<Event> calls =
        all.map(LoggedEvent::event).filter(DeliveryCursor::isCall).filter(this::owes);
    return Stream.concat(calls.limit(PAGE), page.stream().map(LoggedEvent::event))
        .distinct()
        .toList();
  }

  private static boolean isCall(Event event) {
    return event.getType() == Event.Type.SOS && !event.hasAcknowledgement();
  }

  /** Of an event that has not been passed yet. */
  boolean owes(Event event) {
    return Events.changed(event) >= since && !delivered.contains(EventVersions.of(event));
  }

  void note(Edition edition) {
    delivered.add(edition);
  }

  /** Whether the destination has this edition or a later one, by whichever member. May read. */
  boolean vouchesFor(Edition edition) {
    return delivered.contains(edition)
        || log.lookUp(edition.getEvent())
            .filter(own -> own.sequence() <= sequence)
            .map(LoggedEvent::event)
            .filter(own -> Events.changed(own) >= since && EventVersions.covers(own, edition))
            .isPresent();
  }

  /** Moves on to the first change of a page that is still owed. */
  void advance(List<LoggedEvent> page) {
    page.stream().takeWhile(it -> !owes(it.event())).forEach(it -> sequence = it.sequence());
  }

  /** No further than the log is on disk: after a crash, it uses the later sequences again. */
  synchronized void store() {
    Progress progress =
        Progress.newBuilder()
            .setVersion(VERSION)
            .setSince(since)
            .setSequence(Math.min(sequence, log.written()))
            .build();
    if (!progress.equals(stored)) {
      shelf.put(name, progress.toByteString());
      stored = progress;
    }
  }
}
