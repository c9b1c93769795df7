package org.swarmloc.gateway.rules;

import java.util.Set;
import org.swarmloc.protocol.Event;

/** The breaches that have been announced and are not over, so that each raises one event. */
public interface Breaches {
  /** The other nodes, or the empty string, with which a node is in breach of a rule. */
  Set<String> of(String rule, String node);

  /** Notes a breach by the event's node and its other, and raises the event. */
  void begin(String rule, Event.Builder event);

  /** Notes a breach for which another node's event stands. */
  void beginQuietly(String rule, String node, String other);

  void end(String rule, String node, String other);
}
