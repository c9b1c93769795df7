package org.swarmloc.runtime.live;

import org.swarmloc.protocol.text.Times;

/**
 * Learns by how much a device's clock is off.
 *
 * <p>The lead of a batch is the time of its newest row less the time at which it came. A wrong
 * clock gives the same lead batch after batch. A backlog does not: it is sent faster than it was
 * measured, so its lead rises.
 */
final class DeviceClock {
  /** A lead above this many seconds is worth correcting. */
  private static final double AHEAD = 0.25;

  /** A lag up to this many seconds passes for the network's. */
  private static final double BEHIND = LiveTime.REORDER_WINDOW;

  /** Steady leads lie within this many seconds, which allows for times in whole seconds. */
  private static final double BAND = 1.25;

  private static final int BATCHES = 3;

  /** Seconds of evidence for a fast clock: enough for a stopped one to leave the band. */
  private static final double SPAN_AHEAD = 2;

  /** For a slow one: enough for a backlog to leave the band at 1.25 times its own pace. */
  private static final double SPAN_BEHIND = 5;

  /** For a device that was on time, and so is more likely to sit behind a congested link. */
  private static final double SPAN_FALLEN_BEHIND = 30;

  /** A clock that is more seconds behind than this, some 30 years, does not tell the date. */
  private static final double UPTIME = 1e9;

  private double offset;
  private boolean wasOnTime;
  private int batches;
  private double since;
  private double leastLead;
  private double greatestLead;

  /** Device time less server time, in seconds. */
  double offset() {
    return offset;
  }

  void observe(double newestRow, double now) {
    double lead = newestRow - now;
    if (offset < 0 && isOnTime(lead)) {
      // A slow clock has been set. No backlog can look like that.
      offset = 0;
    }
    // A date that has lost whole GPS eras needs no further evidence.
    offset -= Times.rollover(newestRow - offset, now);
    if (isOnTime(lead - offset)) {
      wasOnTime = true;
      batches = 0;
      return;
    }
    if (batches == 0 || Math.max(greatestLead, lead) - Math.min(leastLead, lead) > BAND) {
      batches = 0;
      since = now;
      leastLead = lead;
      greatestLead = lead;
    }
    batches++;
    leastLead = Math.min(leastLead, lead);
    greatestLead = Math.max(greatestLead, lead);
    if (batches >= BATCHES && now - since >= spanNeeded()) {
      // The batch that was delayed least says most about the clock.
      offset = isOnTime(greatestLead) ? 0 : greatestLead;
      batches = 0;
    }
  }

  private double spanNeeded() {
    if (greatestLead > offset) {
      return greatestLead > 0 ? SPAN_AHEAD : SPAN_BEHIND;
    }
    // A count from the device's start that falls behind has begun again.
    boolean countsUptime = offset < -UPTIME;
    return wasOnTime && !countsUptime && !isOnTime(greatestLead) ? SPAN_FALLEN_BEHIND : SPAN_BEHIND;
  }

  private static boolean isOnTime(double lead) {
    return lead >= -BEHIND && lead <= AHEAD;
  }
}
