package org.swarmloc.runtime.cluster;

import org.swarmloc.runtime.wire.Probe;

/**
 * When to probe one server. After a cut, TCP may wait a minute before it tries an old connection
 * again, so a call that gets no answer is left to rest until Pekko has closed its connections.
 */
final class ProbeSchedule {
  /** Seconds between probes to a server that is not heard. */
  private static final double INTERVAL = 2.5;

  /** Seconds of probing with no answer before a rest. */
  private static final double TRY = 4;

  /** Seconds of rest: longer than stop-idle-outbound-after, and the half of it between checks. */
  private static final double REST = 7;

  private double began;
  private double lastSent = Double.NEGATIVE_INFINITY;
  private double lastHeard = Double.NEGATIVE_INFINITY;

  ProbeSchedule(double now) {
    began = now;
  }

  /** A server that is heard all along, and never hears, must not keep the call from resting. */
  void noteProbe(Probe probe, double now) {
    if (probe.getHearsYou() || probe.getSideCount() == 0 || isStranger(now)) {
      began = now;
    }
    lastHeard = now;
  }

  boolean isStranger(double now) {
    return now - lastHeard > TRY + REST;
  }

  /** Whether to probe in this round. One that is being heard is answered in every round. */
  boolean isDue(boolean heard, double now) {
    boolean due = (now - began) % (TRY + REST) < TRY && (heard || now - lastSent >= INTERVAL);
    lastSent = due ? now : lastSent;
    return due;
  }
}
