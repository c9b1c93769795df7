package org.swarmloc.gateway.alerts;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.alerts.memory.WatchMemory;
import org.swarmloc.gateway.storage.Blobs;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.wire.NodeStatus;

/**
 * Turns the statuses of nodes into drafts of events, for {@link EventLog#post}. Feed it statuses
 * only: a past position raises nothing. After the constructor, nothing here waits.
 */
public final class Alerts {

  /**
   * Seconds for which a node that is gone is remembered, so that it does not enter its zone anew.
   */
  public static final double MEMORY = 86_400;

  /** Seconds between ticks that mean the server stood still, or that its clock was set. */
  private static final double PAUSE = 10;

  /** After a stop of more seconds than this, a node that stays away went home, and is not lost. */
  private static final double SHORT_STOP = 300;

  /** Seconds between notes of the time, by which the next run knows how long the stop was. */
  private static final double HEARTBEAT = 30;

  /** The name of that note. No node has an empty id. */
  private static final String ALIVE = "";

  private final Consumer<Event> events;
  private final Blobs shelf;
  private final Map<String, NodeWatch> watches = new ConcurrentHashMap<>();

  /** The latest statuses of this member's own nodes, while it may not yet announce anything. */
  private final Map<String, NodeStatus> held = new HashMap<>();

  private volatile boolean holding;
  private volatile BiConsumer<String, WatchMemory> ownChanges = (node, memory) -> {};
  private volatile Rules rules;
  private volatile Set<String> callers = Set.of();
  private double listeningSince;
  private double lastTick;
  private double lastHeartbeat = Double.NEGATIVE_INFINITY;

  /**
   * Goes on from what an earlier run has announced.
   *
   * @param events called on the caller's thread, in order for one node
   * @param shelf where that is kept; for this object alone
   */
  public Alerts(
      Site site, AlertSettings settings, Consumer<Event> events, Blobs shelf, double now) {
    this.rules = Rules.of(site, settings);
    this.events = events;
    this.shelf = shelf;
    listeningSince = now;
    lastTick = now;
    Map<String, ByteString> stored = new HashMap<>(shelf.loadAll());
    double stopped = read(stored.getOrDefault(ALIVE, ByteString.EMPTY)).getLastHeard();
    stored.remove(ALIVE);
    stored.forEach(
        (node, bytes) -> {
          var memory = read(bytes).toBuilder();
          boolean wasHeard = memory.getPresence() == WatchMemory.Presence.HEARD;
          boolean wentHome = wasHeard && now - stopped > SHORT_STOP;
          // Release 1 stored no place, and the time only when it announced something.
          if (wasHeard && !memory.hasMeasured()) {
            memory.setLastHeard(Math.max(memory.getLastHeard(), stopped - HEARTBEAT));
          }
          if (wentHome) {
            memory.setPresence(WatchMemory.Presence.NEW);
          }
          var watch = newWatch(node, memory.build());
          watches.put(node, watch);
          if (wentHome) {
            watch.store();
          }
        });
  }

  /** Announces nothing until {@link #release}, for a member that has yet to hear the others. */
  public void hold() {
    holding = true;
  }

  public void release(double now) {
    synchronized (held) {
      held.values().forEach(status -> watchOf(status.getId()).observe(status, rules, now));
      held.clear();
      holding = false;
    }
  }

  /** Takes a status of a node that this member owns. */
  public void observe(NodeStatus status, double now) {
    if (holding) {
      synchronized (held) {
        if (holding) {
          held.put(status.getId(), status);
          return;
        }
      }
    }
    watchOf(status.getId()).observe(status, rules, now);
  }

  /** Takes a status of a node that another member owns. It raises nothing. */
  public void shadow(NodeStatus status, double now) {
    watchOf(status.getId()).shadow(status, rules, now);
  }

  /** Sets who hears of each change that this member makes to what has been announced of a node. */
  public void onOwnChange(BiConsumer<String, WatchMemory> listener) {
    ownChanges = listener;
  }

  /** Takes another member's word for what has been announced, in any order and however often. */
  public void learn(String node, WatchMemory memory) {
    watchOf(node).learn(memory);
  }

  /** Takes the last measured point of a node's stored track, which may be later than the rest. */
  public void recall(Estimate measured) {
    watchOf(measured.getNode()).recall(measured);
  }

  /**
   * Takes a fix that the swarm has accepted, so that an SOS beside it need not wait for a filter.
   * The site is the swarm's, which this very fix may have tied to the globe.
   */
  public void noteFix(Measurement row, Site site) {
    watchOf(row.getNode()).noteFix(row, site);
  }

  /** Sets the nodes whose SOS is not resolved. They are never forgotten. */
  public void setCallers(Set<String> nodes) {
    callers = Set.copyOf(nodes);
  }

  public boolean isCaller(String node) {
    return callers.contains(node);
  }

  /** The seconds of silence after which a node is overdue. */
  public double overdueAfter(NodeStatus status) {
    return rules.overdueAfter(status.getId(), status.getRhythm());
  }

  /** Whether a node that has not signed off has been silent for longer than is usual for it. */
  public boolean isOverdue(NodeStatus status, double now) {
    return status.getPresence() != NodeStatus.Presence.LEFT
        && now - status.getLastHeard() >= overdueAfter(status);
  }

  /** What has been announced of each node. */
  public Map<String, WatchMemory> memories() {
    Map<String, WatchMemory> all = new HashMap<>();
    watches.forEach((node, watch) -> all.put(node, watch.memory()));
    return all;
  }

  /** The draft for an {@code sos} row, as its device sent it. The caller raises it. */
  public Event sos(Measurement row, double now) {
    NodeWatch watch = watches.get(row.getNode());
    var draft = (watch == null ? newWatch(row.getNode()) : watch).draft(Event.Type.SOS, rules, now);
    if (row.hasTime() && Double.isFinite(row.getTime())) {
      draft.setDeviceTime(row.getTime());
    }
    return draft.build();
  }

  /** Finds the nodes that have fallen silent. Call it about once a second. */
  public synchronized void tick(double now) {
    if (holding || Math.abs(now - lastTick) > PAUSE) {
      listeningSince = now;
    }
    lastTick = now;
    watches.forEach(
        (node, watch) -> {
          watch.checkSilence(rules, listeningSince, now);
          if (watch.isGoneSince(now - MEMORY)) {
            forget(node);
          }
        });
    if (Math.abs(now - lastHeartbeat) >= HEARTBEAT) {
      shelf.put(ALIVE, WatchMemory.newBuilder().setLastHeard(now).build().toByteString());
      lastHeartbeat = now;
    }
  }

  /** Each node is judged by the new site from its next status. */
  public void changeSite(Site site) {
    rules = Rules.of(site, rules.settings());
  }

  /** Drops a node that the swarm has forgotten. It raises nothing. */
  public void forget(String node) {
    if (!isCaller(node) && watches.remove(node) != null) {
      shelf.delete(node);
    }
  }

  /** Of those of the nodes that have neither left nor been gone for a day, and of every caller. */
  public RollCall rollCall(List<NodeStatus> nodes, double now) {
    return RollCall.of(
        nodes.stream()
            .filter(
                it ->
                    isCaller(it.getId())
                        || (it.getPresence() != NodeStatus.Presence.LEFT
                            && now - it.getLastHeard() < MEMORY))
            .sorted(Comparator.comparing(NodeStatus::getId))
            .toList(),
        rules,
        now);
  }

  /** The zones that a node has entered, and has not clearly left. */
  public Set<String> zonesEntered(String node) {
    NodeWatch watch = watches.get(node);
    return watch == null ? Set.of() : watch.zonesEntered();
  }

  /** The room that holds over half of an estimate's mass. */
  public Optional<String> roomOf(Estimate estimate) {
    return RollCall.holding(rules.rooms(), estimate).stream().findFirst();
  }

  /** The zones that hold over half of an estimate's mass, in id order. */
  public List<String> zonesOf(Estimate estimate) {
    return RollCall.holding(rules.zones(), estimate);
  }

  private NodeWatch watchOf(String node) {
    return watches.computeIfAbsent(node, this::newWatch);
  }

  private NodeWatch newWatch(String node) {
    return newWatch(node, WatchMemory.getDefaultInstance());
  }

  private NodeWatch newWatch(String node, WatchMemory memory) {
    return new NodeWatch(node, memory, events, shelf, (id, next) -> ownChanges.accept(id, next));
  }

  /** A damaged memory costs at most a repeated event, which is better than no alerts. */
  private static WatchMemory read(ByteString bytes) {
    try {
      return WatchMemory.parseFrom(bytes);
    } catch (InvalidProtocolBufferException e) {
      return WatchMemory.getDefaultInstance();
    }
  }
}
