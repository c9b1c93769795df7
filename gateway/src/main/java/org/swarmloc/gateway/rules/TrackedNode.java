package org.swarmloc.gateway.rules;

import org.swarmloc.estimators.site.NodeProfile;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;

/**
 * A node that is being heard, at its last measured place.
 *
 * @param own whether this member runs it, and so raises its events
 */
public record TrackedNode(String id, Estimate at, NodeProfile profile, boolean own) {
  boolean sharesFrameWith(TrackedNode other) {
    return at.getFrame().equals(other.at.getFrame());
  }

  /** An event of this node that names another, and the distance to it. */
  Event.Builder event(Event.Type type, TrackedNode other, double metres) {
    var event = Event.newBuilder().setType(type).setNode(id).setEstimate(at);
    return event.setOther(other.id).setValue(Math.round(100 * metres) / 100.0);
  }
}
