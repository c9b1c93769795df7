package org.swarmloc.gateway.alerts;

import com.google.protobuf.ByteString;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.swarmloc.protocol.Event;

/** The rules by which two copies of an event become one. */
final class Events {
  /** Seconds by which members' clocks may differ, and news between them may lag. */
  private static final double LAG = 5;

  private static final Comparator<Event> BY_LATENESS =
      Comparator.comparingDouble(Event::getLastTime)
          .thenComparing(
              event -> event.toBuilder().clearAcknowledgement().clearCount().build().toByteString(),
              ByteString.unsignedLexicographicalComparator());

  private static final Comparator<Event.Acknowledgement> BY_TIME =
      Comparator.comparingDouble(Event.Acknowledgement::getTime)
          .thenComparing(Event.Acknowledgement::getBy);

  private Events() {}

  /** Whether it still waits for someone. */
  static boolean isOpen(Event event) {
    return event.getAlert() && !event.hasAcknowledgement();
  }

  /** Commutative, associative and idempotent: the latest news, and the first acknowledgement. */
  static Event join(Event a, Event b) {
    Event.Builder joined = (BY_LATENESS.compare(a, b) >= 0 ? a : b).toBuilder();
    Stream.of(a, b)
        .filter(Event::hasAcknowledgement)
        .map(Event::getAcknowledgement)
        .min(BY_TIME)
        .ifPresent(joined::setAcknowledgement);
    return joined.setCount(Math.max(a.getCount(), b.getCount())).build();
  }

  /**
   * An SOS that was acknowledged on one side of a cut may have been repeated later on the other.
   * The acknowledgement wins, and the repeat is an SOS of its own, with the same id on every
   * member.
   */
  static Optional<Event> unansweredRepeat(Event event) {
    if (event.getType() != Event.Type.SOS
        || !event.hasAcknowledgement()
        || event.getCount() < 2
        || event.getLastTime() <= event.getAcknowledgement().getTime() + LAG) {
      return Optional.empty();
    }
    return Optional.of(
        event.toBuilder()
            .setId(event.getId() + "-r")
            .setTime(event.getLastTime())
            .setCount(1)
            .clearAcknowledgement()
            .build());
  }
}
