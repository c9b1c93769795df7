package org.swarmloc.gateway.outputs;

import org.swarmloc.gateway.outputs.wire.Edition;
import org.swarmloc.protocol.Event;

/**
 * An event is sent when it is raised, repeated, acknowledged or resolved. Each of those is an
 * edition.
 */
final class EventVersions {
  private EventVersions() {}

  static Edition of(Event event) {
    return Edition.newBuilder()
        .setEvent(event.getId())
        .setCount(event.getCount())
        .setAcknowledged(event.hasAcknowledgement())
        .setResolved(event.hasResolution())
        .build();
  }

  /** The same on every member and in every retry. */
  static String id(Event event) {
    String state = event.hasResolution() ? "_resolved" : event.hasAcknowledgement() ? "_ack" : "";
    return event.getId() + "_" + event.getCount() + state;
  }

  /** Whether a receiver who has the event would learn nothing from the edition. */
  static boolean covers(Event event, Edition edition) {
    return event.getCount() >= edition.getCount()
        && (event.hasAcknowledgement() || !edition.getAcknowledged())
        && (event.hasResolution() || !edition.getResolved());
  }
}
