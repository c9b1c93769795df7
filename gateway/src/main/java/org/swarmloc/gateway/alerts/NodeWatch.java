package org.swarmloc.gateway.alerts;

import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.alerts.memory.Spot;
import org.swarmloc.gateway.alerts.memory.WatchMemory;
import org.swarmloc.gateway.storage.Blobs;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.node.NodeMachine;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.Source;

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

  private final String node;
  private final Consumer<Event> events;
  private final Blobs shelf;
  private final BiConsumer<String, WatchMemory> changes;
  private final FloorWatch floors = new FloorWatch();
  private final LastPlace place = new LastPlace();
  private WatchMemory.Presence presence;
  private ZoneWatch zones;
  private Stillness stillness;
  private double lastHeard;
  private double stamp;
  private long revision;
  private boolean owned = true;

  private double rhythm;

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
    rhythm = memory.getRhythm();
    if (memory.hasMeasured()) {
      place.offer(memory.getMeasured(), lastHeard);
    }
    place.noteStored(lastHeard);
    zones = zonesOf(memory);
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
      case SILENT -> {
        // The swarm gives up a node that sleeps for minutes, but that does not make it lost.
        if (rules.overdueAfter(node, rhythm) <= NodeMachine.SILENCE) {
          lose(rules, now);
        }
      }
      case PRESENT, UNRECOGNIZED -> {
        // A stamp that lies ahead means that the clock was set back.
        boolean heardSince = stamp > now ? news : lastHeard > stamp;
        if (presence != WatchMemory.Presence.HEARD
            && (heardSince || presence == WatchMemory.Presence.NEW)) {
          become(WatchMemory.Presence.HEARD, draft(Event.Type.JOINED, rules, now));
        }
        follow(rules, now);
      }
    }
  }

  /** Takes a status of a node that another member owns, and announces nothing. */
  synchronized void shadow(NodeStatus status, Rules rules, double now) {
    owned = false;
    zones.interrupt();
    if (note(status, now)) {
      Spot announced = stillness.reportedAt();
      hasBecomeStill(rules, now);
      stillness.setReportedAt(announced);
    }
  }

  /** Steps that have stopped need no new position to say that a person has. */
  private boolean hasBecomeStill(Rules rules, double now) {
    Estimate at = place.measured().orElse(null);
    PositionGaussian spread = at == null ? null : PositionGaussian.of(at).orElse(null);
    if (at == null || spread == null) {
      return false;
    }
    if (!rules.mustKeepMoving(node, spread)) {
      stillness.excuse();
      return false;
    }
    double heard = stillness.countsSteps() ? lastHeard : at.getTime();
    return now - heard <= STALE && stillness.observe(spread, heard, rules.settings().stillAfter());
  }

  /** False for a status that is long overtaken, as one from the deaf side of a cut is. */
  private boolean note(NodeStatus status, double now) {
    if (status.hasMeasured()) {
      place.offer(status.getMeasured(), now);
    }
    if (status.getLastHeard() < lastHeard - STALE && lastHeard <= now) {
      return false;
    }
    lastHeard = status.getLastHeard();
    rhythm = status.getRhythm();
    for (Source sensor : status.getSensorsList()) {
      if (sensor.getId().equals("step")) {
        stillness.noteSteps(sensor.getLastHeard(), sensor.getUsed() + sensor.getRejected());
      }
    }
    return true;
  }

  synchronized void noteFix(Measurement row, Site site) {
    place.noteFix(row, site);
  }

  /** Takes a measured place from a stored track or another member, if it is later. */
  synchronized void recall(Estimate measured) {
    place.offer(measured, Double.POSITIVE_INFINITY);
    lastHeard = Math.max(lastHeard, measured.getTime());
  }

  /** Takes up what another member has announced, if that is newer. */
  synchronized void learn(WatchMemory theirs) {
    if (theirs.getLastHeard() > lastHeard) {
      lastHeard = theirs.getLastHeard();
      rhythm = theirs.getRhythm();
    }
    if (theirs.hasMeasured()) {
      recall(theirs.getMeasured());
    }
    if (BY_AGE.compare(theirs, memory()) > 0) {
      presence = theirs.getPresence();
      stamp = theirs.getStamp();
      revision = theirs.getRevision();
      zones = zonesOf(theirs);
      if (presence == WatchMemory.Presence.LEFT) {
        stillness = new Stillness(null);
      }
      stillness.setReportedAt(theirs.hasStillAt() ? theirs.getStillAt() : null);
      store();
    }
  }

  private static ZoneWatch zonesOf(WatchMemory memory) {
    boolean known = memory.hasMeasured() && memory.getPresence() != WatchMemory.Presence.LEFT;
    return new ZoneWatch(
        memory.getZonesMap(),
        known ? PositionGaussian.of(memory.getMeasured()).orElse(null) : null);
  }

  private void follow(Rules rules, double now) {
    boolean crossed = followCrossings(rules, now);
    Spot reported = stillness.reportedAt();
    if (hasBecomeStill(rules, now)) {
      events.accept(draft(Event.Type.STILL, rules, now).build());
    }
    if (crossed || !Objects.equals(reported, stillness.reportedAt())) {
      save();
    }
  }

  /**
   * Says whether its zones have changed. Only a measured place counts: a prediction walks through
   * walls.
   */
  private boolean followCrossings(Rules rules, double now) {
    Estimate at = place.measured().filter(it -> now - it.getTime() <= STALE).orElse(null);
    PositionGaussian spread = at == null ? null : PositionGaussian.of(at).orElse(null);
    if (at == null || spread == null) {
      zones.interrupt();
      return false;
    }
    boolean inSite = at.getFrame().isEmpty();
    if (!inSite) {
      zones.interrupt();
    } else if (floors.observe(at.getFloor(), now)) {
      events.accept(draft(Event.Type.FLOOR_CHANGE, rules, now).build());
    }
    return inSite
        && zones.observe(
            spread,
            rules.zones(),
            now,
            (type, zone, moved) -> {
              if (rules.reports(type, zone, node)) {
                boolean alert = moved || rules.kindOf(node) != NodeKind.ASSET;
                events.accept(draft(type, rules, now).setZone(zone).setAlert(alert).build());
              }
            });
  }

  /** Only silence since the server began to listen counts. Any member stands in for the owner. */
  synchronized void checkSilence(Rules rules, double listeningSince, double now) {
    double allowed = rules.lostAfter(node, rhythm);
    if (now - Math.max(lastHeard, listeningSince) >= allowed + (owned ? 0 : OWNERS_LEAD)) {
      lose(rules, now);
    }
    if (place.isDueToBeStored(lastHeard, now)) {
      store();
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
      zones = new ZoneWatch(Map.of(), null);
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
    (type == Event.Type.SOS ? place.latest(rules.site()) : place.measured())
        .ifPresent(event::setEstimate);
    return event.setAlert(rules.needsAcknowledging(type, node));
  }

  /** Whether it is gone, and was last heard before a time. */
  synchronized boolean isGoneSince(double time) {
    return presence != WatchMemory.Presence.HEARD && lastHeard < time;
  }

  synchronized Set<String> zonesEntered() {
    return Set.copyOf(zones.inside().keySet());
  }

  synchronized WatchMemory memory() {
    var memory = WatchMemory.newBuilder().setPresence(presence).setLastHeard(lastHeard);
    Optional.ofNullable(stillness.reportedAt()).ifPresent(memory::setStillAt);
    place.measured().ifPresent(memory::setMeasured);
    return memory
        .setRhythm(rhythm)
        .setStamp(stamp)
        .setRevision(revision)
        .putAllZones(zones.inside())
        .build();
  }

  private void save() {
    stamp = Math.max(stamp, lastHeard);
    revision++;
    store();
    changes.accept(node, memory());
  }

  synchronized void store() {
    shelf.put(node, memory().toByteString());
    place.noteStored(lastHeard);
  }
}
