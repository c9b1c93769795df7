package org.swarmloc.gateway.alerts;

import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.gateway.alerts.memory.Spot;
import org.swarmloc.gateway.alerts.memory.WatchMemory;
import org.swarmloc.gateway.storage.Blobs;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;
import org.swarmloc.runtime.wire.NodeStatus;

/**
 * What has been announced of one node, and what is building up to an event. Every member keeps one,
 * and the node's owner does the announcing. Thread-safe.
 */
final class NodeWatch {
  /** Seconds of silence after which an estimate is a guess, and raises nothing. */
  private static final double STALE = 10;

  /** Seconds that other members leave a node's owner to report it lost. */
  private static final double OWNERS_LEAD = 10;

  /** A version that says the node is new is only what a long stop made of the same one. */
  private static final Comparator<WatchMemory> BY_AGE =
      Comparator.comparingDouble(WatchMemory::getStamp)
          .thenComparingLong(WatchMemory::getRevision)
          .thenComparingInt(WatchMemory::getPresenceValue);

  /** A node as the roll call needs it. */
  record Sighting(String node, Optional<Spread> spread, double lastHeard, boolean lost) {}

  private final String node;
  private final Consumer<Event> events;
  private final Blobs shelf;
  private final BiConsumer<String, WatchMemory> changes;
  private final FloorWatch floors = new FloorWatch();
  private WatchMemory.Presence presence;
  private ZoneWatch zones;
  private Stillness stillness;
  private double lastHeard;
  private double stamp;
  private long revision;
  private boolean owned = true;

  /** From when the node was last heard, and not predicted since. */
  private @Nullable Estimate estimate;

  NodeWatch(
      String node,
      WatchMemory memory,
      Consumer<Event> events,
      Blobs shelf,
      BiConsumer<String, WatchMemory> changes) {
    this.node = node;
    this.events = events;
    this.shelf = shelf;
    this.changes = changes;
    stamp = memory.getStamp();
    revision = memory.getRevision();
    presence = memory.getPresence();
    lastHeard = memory.getLastHeard();
    zones = new ZoneWatch(memory.getZonesMap());
    stillness = new Stillness(memory.hasStillAt() ? memory.getStillAt() : null);
  }

  /** Takes a status of a node that this member owns. */
  synchronized void observe(NodeStatus status, Rules rules, double now) {
    owned = true;
    boolean news = status.getLastHeard() != lastHeard;
    if (!note(status, now)) {
      return;
    }
    switch (status.getPresence()) {
      case LEFT -> leave(rules, now);
      case SILENT -> lose(rules, now);
      case PRESENT, UNRECOGNIZED -> {
        // A stamp that lies ahead means that the clock was set back.
        boolean heardSince = stamp > now ? news : lastHeard > stamp;
        if (presence != WatchMemory.Presence.HEARD
            && (heardSince || presence == WatchMemory.Presence.NEW)) {
          become(WatchMemory.Presence.HEARD, draft(Event.Type.JOINED, rules, now));
        }
        follow(status, rules, now);
      }
    }
  }

  /** Takes a status of a node that another member owns, and announces nothing. */
  synchronized void shadow(NodeStatus status, Rules rules, double now) {
    owned = false;
    zones.interrupt();
    if (note(status, now) && canBeStill(rules)) {
      spreadOf(status, now)
          .ifPresent(spread -> stillness.shadow(spread, lastHeard, rules.settings().stillAfter()));
    }
  }

  /** False for a status that is long overtaken, as one from the deaf side of a cut is. */
  private boolean note(NodeStatus status, double now) {
    boolean overtaken = status.getLastHeard() < lastHeard - STALE && lastHeard <= now;
    boolean news = !overtaken && status.getLastHeard() != lastHeard;
    if (news) {
      lastHeard = status.getLastHeard();
    }
    if (status.hasEstimate() && (news || estimate == null || now - status.getLastHeard() <= 1)) {
      estimate = status.getEstimate();
    } else if (!status.hasEstimate() && news) {
      estimate = null;
    }
    return !overtaken;
  }

  /** Takes up what another member has announced, if that is newer. */
  synchronized void learn(WatchMemory theirs) {
    lastHeard = Math.max(lastHeard, theirs.getLastHeard());
    if (BY_AGE.compare(theirs, memory()) > 0) {
      presence = theirs.getPresence();
      stamp = theirs.getStamp();
      revision = theirs.getRevision();
      zones = new ZoneWatch(theirs.getZonesMap());
      if (presence == WatchMemory.Presence.LEFT) {
        stillness = new Stillness(null);
      }
      stillness.setReportedAt(theirs.hasStillAt() ? theirs.getStillAt() : null);
      store();
    }
  }

  private Optional<Spread> spreadOf(NodeStatus status, double now) {
    return status.hasEstimate() && now - lastHeard <= STALE
        ? Spread.of(status.getEstimate())
        : Optional.empty();
  }

  private boolean canBeStill(Rules rules) {
    return rules.settings().stillAfter() > 0 && rules.kindOf(node) == NodeKind.PERSON;
  }

  private void follow(NodeStatus status, Rules rules, double now) {
    Optional<Spread> spread = spreadOf(status, now);
    if (spread.isEmpty()) {
      zones.interrupt();
      return;
    }
    boolean inSite = status.getEstimate().getFrame().isEmpty();
    if (!inSite) {
      zones.interrupt();
    } else if (floors.observe(status.getEstimate().getFloor(), now)) {
      events.accept(
          draft(Event.Type.FLOOR_CHANGE, rules, now).setEstimate(status.getEstimate()).build());
    }
    boolean changed =
        inSite
            && zones.observe(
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
    if (canBeStill(rules) && stillness.observe(spread.get(), lastHeard, allowed)) {
      events.accept(draft(Event.Type.STILL, rules, now).build());
    }
    if (changed || !Objects.equals(reported, stillness.reportedAt())) {
      save();
    }
  }

  /** Only silence since the server began to listen counts. Any member stands in for the owner. */
  synchronized void checkSilence(Rules rules, double listeningSince, double now) {
    double allowed =
        rules.kindOf(node) == NodeKind.ASSET ? Alerts.ASSET_SILENCE : rules.settings().lostAfter();
    if (now - Math.max(lastHeard, listeningSince) >= allowed + (owned ? 0 : OWNERS_LEAD)) {
      lose(rules, now);
    }
  }

  /** The id names the silence, so that members which each report it raise one event. */
  private void lose(Rules rules, double now) {
    if (presence == WatchMemory.Presence.HEARD) {
      String silence = Double.doubleToLongBits(lastHeard) + " " + node;
      String id = UUID.nameUUIDFromBytes(silence.getBytes(StandardCharsets.UTF_8)).toString();
      become(WatchMemory.Presence.LOST, draft(Event.Type.LOST, rules, now).setId(id));
    }
  }

  private void leave(Rules rules, double now) {
    if (presence != WatchMemory.Presence.LEFT) {
      zones = new ZoneWatch(Map.of());
      stillness = new Stillness(null);
      become(WatchMemory.Presence.LEFT, draft(Event.Type.LEFT, rules, now));
    }
  }

  private void become(WatchMemory.Presence next, Event.Builder event) {
    presence = next;
    events.accept(event.build());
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
            new Sighting(
                node,
                Optional.ofNullable(estimate)
                    .filter(it -> it.getFrame().isEmpty())
                    .flatMap(Spread::of),
                lastHeard,
                lost))
        : Optional.empty();
  }

  synchronized WatchMemory memory() {
    var memory = WatchMemory.newBuilder().setPresence(presence).setLastHeard(lastHeard);
    Optional.ofNullable(stillness.reportedAt()).ifPresent(memory::setStillAt);
    return memory.setStamp(stamp).setRevision(revision).putAllZones(zones.inside()).build();
  }

  private void save() {
    stamp = Math.max(stamp, lastHeard);
    revision++;
    store();
    changes.accept(node, memory());
  }

  synchronized void store() {
    shelf.put(node, memory().toByteString());
  }
}
