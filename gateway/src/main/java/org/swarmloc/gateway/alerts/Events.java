package org.swarmloc.gateway.alerts;

import com.google.protobuf.ByteString;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.swarmloc.protocol.Event;

/** The states of an event, and the rules by which two copies of it become one. */
public final class Events {
  /** Seconds by which members' clocks may differ, and news between them may lag. */
  private static final double LAG = 5;

  private static final Comparator<Event> BY_LATENESS =
      Comparator.comparingDouble(Event::getLastTime)
          .thenComparing(
              event ->
                  event.toBuilder()
                      .clearAcknowledgement()
                      .clearResolution()
                      .clearCount()
                      .build()
                      .toByteString(),
              ByteString.unsignedLexicographicalComparator());

  private static final Comparator<Event.Acknowledgement> BY_TIME =
      Comparator.comparingDouble(Event.Acknowledgement::getTime)
          .thenComparing(Event.Acknowledgement::getBy);

  private Events() {}

  /** Whether it waits for someone to see it. */
  public static boolean isUnseen(Event event) {
    return event.getAlert() && !event.hasAcknowledgement();
  }

  /** Whether it is an SOS that nobody has resolved: the caller may still be down. */
  public static boolean isOpenCall(Event event) {
    return event.getType() == Event.Type.SOS && event.getAlert() && !event.hasResolution();
  }

  /** When it was last raised, repeated, acknowledged or resolved, in Unix seconds. */
  public static double changed(Event event) {
    return Math.max(
        event.getLastTime(),
        Math.max(event.getAcknowledgement().getTime(), event.getResolution().getTime()));
  }

  /** Commutative, associative and idempotent: the latest news, and the first of each answer. */
  static Event join(Event a, Event b) {
    Event.Builder joined = (BY_LATENESS.compare(a, b) >= 0 ? a : b).toBuilder();
    Stream.of(a, b)
        .filter(Event::hasAcknowledgement)
        .map(Event::getAcknowledgement)
        .min(BY_TIME)
        .ifPresent(joined::setAcknowledgement);
    Stream.of(a, b)
        .filter(Event::hasResolution)
        .map(Event::getResolution)
        .min(BY_TIME)
        .ifPresent(joined::setResolution);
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
            .clearResolution()
            .build());
  }
}
