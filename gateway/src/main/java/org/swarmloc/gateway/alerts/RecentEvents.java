package org.swarmloc.gateway.alerts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.swarmloc.gateway.storage.LoggedEvent;
import org.swarmloc.protocol.Event;

/**
 * The part of a log that is in memory: the latest changes, and the open alerts of any age. A flood
 * of one rank of event pushes out none of another. Not thread-safe.
 */
final class RecentEvents {
  private final int capacity;
  private final Map<String, LoggedEvent> byId = new HashMap<>();
  private final NavigableMap<Long, LoggedEvent> bySequence = new TreeMap<>();
  private final TreeSet<Long> calls = new TreeSet<>();
  private final TreeSet<Long> alerts = new TreeSet<>();
  private final TreeSet<Long> settled = new TreeSet<>();
  private final Map<String, String> sosOfNode = new HashMap<>();
  private long completeAfter;
  private double completeSince = Double.NEGATIVE_INFINITY;

  /** The capacity is that of each rank: open SOS, other open alerts, and the rest. */
  RecentEvents(int capacity) {
    this.capacity = capacity;
  }

  void put(LoggedEvent entry) {
    Event event = entry.event();
    LoggedEvent before = byId.put(event.getId(), entry);
    if (before != null) {
      bySequence.remove(before.sequence());
      rankOf(before.event()).remove(before.sequence());
    }
    bySequence.put(entry.sequence(), entry);
    rankOf(event).add(entry.sequence());
    if (event.getType() == Event.Type.SOS
        && lastSos(event.getNode()).map(it -> it.getTime() <= event.getTime()).orElse(true)) {
      sosOfNode.put(event.getNode(), event.getId());
    }
  }

  /**
   * Makes room, oldest first. What is not yet written goes only once a rank is at twice its
   * capacity.
   *
   * @return how many such events went
   */
  int trim(long written) {
    int dropped = 0;
    for (TreeSet<Long> rank : List.of(calls, alerts, settled)) {
      while (rank.size() > (rank.isEmpty() || rank.first() <= written ? 1 : 2) * capacity) {
        LoggedEvent oldest = Objects.requireNonNull(bySequence.remove(rank.pollFirst()));
        byId.remove(oldest.event().getId());
        sosOfNode.remove(oldest.event().getNode(), oldest.event().getId());
        lacks(oldest.sequence(), oldest.event().getTime());
        dropped += oldest.sequence() > written ? 1 : 0;
      }
    }
    return dropped;
  }

  /** Notes that events up to this sequence and time may be in the store alone. */
  void lacks(long sequence, double time) {
    completeAfter = Math.max(completeAfter, sequence);
    completeSince = Math.max(completeSince, time);
  }

  boolean isCompleteAfter(long sequence) {
    return sequence >= completeAfter;
  }

  /** Whether an event of this time that is not here is new to the log. */
  boolean isCompleteAt(double time) {
    return time > completeSince;
  }

  Optional<LoggedEvent> find(String id) {
    return Optional.ofNullable(byId.get(id));
  }

  Optional<Event> lastSos(String node) {
    return Optional.ofNullable(sosOfNode.get(node)).flatMap(this::find).map(LoggedEvent::event);
  }

  List<LoggedEvent> after(long sequence, int limit) {
    List<LoggedEvent> result = new ArrayList<>();
    // Not a stream, which would first count the whole tail.
    Iterator<LoggedEvent> tail = bySequence.tailMap(sequence, false).values().iterator();
    while (tail.hasNext() && result.size() < limit) {
      result.add(tail.next());
    }
    return result;
  }

  List<LoggedEvent> openCalls() {
    return calls.stream().map(bySequence::get).toList();
  }

  List<LoggedEvent> unseen() {
    return Stream.concat(calls.stream(), alerts.stream())
        .map(bySequence::get)
        .filter(it -> Events.isUnseen(it.event()))
        .toList();
  }

  private Set<Long> rankOf(Event event) {
    if (Events.isOpenCall(event)) {
      return calls;
    }
    return Events.isUnseen(event) ? alerts : settled;
  }
}
