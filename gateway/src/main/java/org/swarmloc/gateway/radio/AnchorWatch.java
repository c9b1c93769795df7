package org.swarmloc.gateway.radio;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.protocol.Event;
import org.swarmloc.runtime.wire.AnchorStatus;

/**
 * Raises an event when an access point finds itself at fault. Every member sees that, and gives the
 * event the same id, so a cluster has it once. For one thread, which may wait for the store.
 */
public final class AnchorWatch {
  private final Situation situation;
  private final EventLog events;
  private final Map<String, Double> announced = new HashMap<>();

  public AnchorWatch(Situation situation, EventLog events) {
    this.situation = situation;
    this.events = events;
  }

  public void tick() {
    announced.keySet().removeIf(id -> situation.anchor(id).isEmpty());
    for (Anchor anchor : situation.site().site().anchors()) {
      situation.anchor(anchor.id()).ifPresent(this::observe);
    }
  }

  private void observe(AnchorStatus status) {
    Optional<Event.Type> type =
        switch (status.getCondition()) {
          case VANISHED -> Optional.of(Event.Type.ANCHOR_VANISHED);
          case MOVED -> Optional.of(Event.Type.ANCHOR_MOVED);
          case MISREADING -> Optional.of(Event.Type.ANCHOR_MISREADING);
          case SOUND, UNRECOGNIZED -> Optional.empty();
        };
    double since = status.getSince();
    if (type.isPresent() && since != announced.getOrDefault(status.getId(), Double.NaN)) {
      String id = UUID.nameUUIDFromBytes((status.getId() + " " + since).getBytes(UTF_8)).toString();
      var event = Event.newBuilder().setId(id).setNode(status.getId()).setType(type.get());
      var unused = events.merge(event.setTime(since).setLastTime(since).setCount(1).build());
      announced.put(status.getId(), since);
    }
  }
}
