package org.swarmloc.gateway.alerts;

import org.swarmloc.protocol.BadInputException;

/**
 * How patient the alerts are, in seconds.
 *
 * @param stillAfter how long a person may stay in one spot; 0 for no limit
 * @param lostAfter how long a node other than an asset may be silent; the swarm gives up at 120
 */
public record AlertSettings(double stillAfter, double lostAfter) {
  /** A minute outlasts a pause at a door, and half a minute a shadow behind a wall. */
  public static final AlertSettings DEFAULTS = new AlertSettings(60, 30);

  public AlertSettings {
    if (!(stillAfter >= 0 && Double.isFinite(stillAfter))) {
      throw new BadInputException("the time until a person is still", "must be 0 or more seconds");
    }
    if (!(lostAfter > 0 && Double.isFinite(lostAfter))) {
      throw new BadInputException("the time until a node is lost", "must be more than 0 seconds");
    }
  }
}
