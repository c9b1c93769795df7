package org.swarmloc.gateway.situation;

import java.util.Locale;
import org.swarmloc.runtime.node.NodeMachine;
import org.swarmloc.runtime.wire.NodeStatus;

/** How far a node's position can be taken for the present one. */
public enum Presence {
  LIVE,
  STALE,
  GONE;

  /** Seconds of silence. */
  private static final double STALE_AFTER = 10;

  static Presence of(NodeStatus status, double now) {
    double silence = now - status.getLastHeard();
    if (status.getPresence() != NodeStatus.Presence.PRESENT || silence > NodeMachine.SILENCE) {
      return GONE;
    }
    return silence >= STALE_AFTER ? STALE : LIVE;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
