package org.swarmloc.gateway.storage;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Event;

/**
 * Asks for the latest events that match. Start from {@link #ALL}.
 *
 * @param from the earliest time, included, like the latest
 * @param types empty for any
 */
public record EventQuery(
    double from,
    double to,
    @Nullable String node,
    Set<Event.Type> types,
    @Nullable Boolean acknowledged,
    int limit) {

  public static final EventQuery ALL =
      new EventQuery(-Double.MAX_VALUE, Double.MAX_VALUE, null, Set.of(), null, 1000);

  public EventQuery {
    if (limit < 1) {
      throw new BadInputException("limit", "must be at least 1");
    }
    types = Set.copyOf(types);
  }

  public EventQuery between(double from, double to) {
    return new EventQuery(from, to, node, types, acknowledged, limit);
  }

  public EventQuery withNode(String value) {
    return new EventQuery(from, to, value, types, acknowledged, limit);
  }

  public EventQuery withTypes(Set<Event.Type> value) {
    return new EventQuery(from, to, node, value, acknowledged, limit);
  }

  public EventQuery withAcknowledged(boolean value) {
    return new EventQuery(from, to, node, types, value, limit);
  }

  public EventQuery withLimit(int value) {
    return new EventQuery(from, to, node, types, acknowledged, value);
  }

  public boolean matches(Event event) {
    return event.getTime() >= from
        && event.getTime() <= to
        && (node == null || node.equals(event.getNode()))
        && (types.isEmpty() || types.contains(event.getType()))
        && (acknowledged == null || acknowledged == event.hasAcknowledgement());
  }
}
