package org.swarmloc.gateway.outputs;

import org.swarmloc.gateway.outputs.wire.Edition;
import org.swarmloc.protocol.Event;

/** An event is sent when it is raised, repeated or acknowledged. Each of those is an edition. */
final class Editions {
  private Editions() {}

  static Edition of(Event event) {
    return Edition.newBuilder()
        .setEvent(event.getId())
        .setCount(event.getCount())
        .setAcknowledged(event.hasAcknowledgement())
        .build();
  }

  /** The same on every member and in every retry. */
  static String id(Event event) {
    return event.getId() + "_" + event.getCount() + (event.hasAcknowledgement() ? "_ack" : "");
  }

  /** Whether a receiver who has the event would learn nothing from the edition. */
  static boolean covers(Event event, Edition edition) {
    return event.getCount() >= edition.getCount()
        && (event.hasAcknowledgement() || !edition.getAcknowledged());
  }

  /** In Unix seconds. */
  static double changed(Event event) {
    return Math.max(event.getLastTime(), event.getAcknowledgement().getTime());
  }
}
