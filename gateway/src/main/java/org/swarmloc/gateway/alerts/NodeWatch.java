package org.swarmloc.gateway.alerts;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.gateway.alerts.memory.Spot;
import org.swarmloc.gateway.alerts.memory.WatchMemory;
import org.swarmloc.gateway.storage.Blobs;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;
import org.swarmloc.runtime.wire.NodeStatus;

/** What has been announced of one node, and what is building up to an event. Thread-safe. */
final class NodeWatch {
  /** Seconds of silence after which an estimate is a guess, and raises nothing. */
  private static final double STALE = 10;

  /** A node as the roll call needs it. */
  record Sighting(String node, Optional<Spread> spread, double lastHeard, boolean lost) {}

  private final String node;
  private final Consumer<Event> events;
  private final Blobs shelf;
  private WatchMemory.Presence presence;
  private ZoneWatch zones;
  private Stillness stillness;
  private double lastHeard;

  /** From when the node was last heard, and not predicted since. */
  private @Nullable Estimate estimate;

  NodeWatch(String node, WatchMemory memory, Consumer<Event> events, Blobs shelf) {
    this.node = node;
    this.events = events;
    this.shelf = shelf;
    presence = memory.getPresence();
    lastHeard = memory.getLastHeard();
    zones = new ZoneWatch(memory.getZonesMap());
    stillness = new Stillness(memory.hasStillAt() ? memory.getStillAt() : null);
  }

  synchronized void observe(NodeStatus status, Rules rules, double now) {
    boolean news = status.getLastHeard() != lastHeard;
    lastHeard = status.getLastHeard();
    if (status.hasEstimate() && (news || estimate == null || now - lastHeard <= 1)) {
      estimate = status.getEstimate();
    } else if (!status.hasEstimate() && news) {
      estimate = null;
    }
    switch (status.getPresence()) {
      case LEFT -> leave(rules, now);
      case SILENT -> lose(rules, now);
      case PRESENT, UNRECOGNIZED -> {
        if (presence != WatchMemory.Presence.HEARD
            && (news || presence == WatchMemory.Presence.NEW)) {
          become(WatchMemory.Presence.HEARD, Event.Type.JOINED, rules, now);
        }
        follow(status, rules, now);
      }
    }
  }

  private void follow(NodeStatus status, Rules rules, double now) {
    Optional<Spread> spread =
        status.hasEstimate() && now - lastHeard <= STALE
            ? Spread.of(status.getEstimate())
            : Optional.empty();
    if (spread.isEmpty()) {
      zones.interrupt();
      return;
    }
    boolean changed =
        zones.observe(
            spread.get(),
            rules.zones(),
            now,
            (type, zone) ->
                events.accept(
                    draft(type, rules, now)
                        .setZone(zone)
                        .setEstimate(status.getEstimate())
                        .build()));
    double allowed = rules.settings().stillAfter();
    Spot reported = stillness.reportedAt();
    if (allowed > 0
        && rules.kindOf(node) == NodeKind.PERSON
        && stillness.observe(spread.get(), lastHeard, allowed)) {
      events.accept(draft(Event.Type.STILL, rules, now).build());
    }
    if (changed || !Objects.equals(reported, stillness.reportedAt())) {
      save();
    }
  }

  /** Only silence since the server began to listen counts. */
  synchronized void checkSilence(Rules rules, double listeningSince, double now) {
    double allowed =
        rules.kindOf(node) == NodeKind.ASSET ? Alerts.ASSET_SILENCE : rules.settings().lostAfter();
    if (now - Math.max(lastHeard, listeningSince) >= allowed) {
      lose(rules, now);
    }
  }

  private void lose(Rules rules, double now) {
    if (presence == WatchMemory.Presence.HEARD) {
      become(WatchMemory.Presence.LOST, Event.Type.LOST, rules, now);
    }
  }

  private void leave(Rules rules, double now) {
    if (presence != WatchMemory.Presence.LEFT) {
      zones = new ZoneWatch(Map.of());
      stillness = new Stillness(null);
      become(WatchMemory.Presence.LEFT, Event.Type.LEFT, rules, now);
    }
  }

  private void become(WatchMemory.Presence next, Event.Type type, Rules rules, double now) {
    presence = next;
    events.accept(draft(type, rules, now).build());
    save();
  }

  synchronized Event.Builder draft(Event.Type type, Rules rules, double now) {
    var event = Event.newBuilder().setTime(now).setNode(node).setType(type);
    if (estimate != null) {
      event.setEstimate(estimate);
    }
    return event.setAlert(rules.needsAcknowledging(type, node));
  }

  /** Whether it is gone, and was last heard before a time. */
  synchronized boolean isGoneSince(double time) {
    return presence != WatchMemory.Presence.HEARD && lastHeard < time;
  }

  /**
   * Empty for a node that has left, or of which nothing has been heard in this run or just before.
   */
  synchronized Optional<Sighting> sighting() {
    boolean lost = presence == WatchMemory.Presence.LOST;
    return lost || presence == WatchMemory.Presence.HEARD
        ? Optional.of(
            new Sighting(node, Optional.ofNullable(estimate).flatMap(Spread::of), lastHeard, lost))
        : Optional.empty();
  }

  synchronized WatchMemory memory() {
    var memory = WatchMemory.newBuilder().setPresence(presence).setLastHeard(lastHeard);
    Optional.ofNullable(stillness.reportedAt()).ifPresent(memory::setStillAt);
    return memory.putAllZones(zones.inside()).build();
  }

  synchronized void save() {
    shelf.put(node, memory().toByteString());
  }
}
