package org.swarmloc.runtime.live;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.time.Clock;
import java.time.Instant;
import org.swarmloc.protocol.BadInputException;

/**
 * The limits of a live swarm.
 *
 * @param maxNodes beyond it, a new node takes the place of one that is gone, or is rejected
 * @param maxRowsInFlight with this many rows waiting for filters, batches are refused as overload
 * @param pekko settings for the actor system, such as those of a server that shares it
 */
public record LiveSettings(int maxNodes, int maxRowsInFlight, Clock clock, Config pekko) {
  /** 100,000 nodes, and rows for about half a second of work on two cores. */
  public static final LiveSettings DEFAULTS =
      new LiveSettings(100_000, 50_000, Clock.systemUTC(), ConfigFactory.empty());

  public LiveSettings {
    if (maxNodes < 1 || maxRowsInFlight < 1) {
      throw new BadInputException("limits", "those of nodes and of rows must be at least 1");
    }
  }

  public LiveSettings withMaxNodes(int value) {
    return new LiveSettings(value, maxRowsInFlight, clock, pekko);
  }

  public LiveSettings withMaxRowsInFlight(int value) {
    return new LiveSettings(maxNodes, value, clock, pekko);
  }

  public LiveSettings withClock(Clock value) {
    return new LiveSettings(maxNodes, maxRowsInFlight, value, pekko);
  }

  public LiveSettings withPekko(Config value) {
    return new LiveSettings(maxNodes, maxRowsInFlight, clock, value);
  }

  /** In Unix seconds, to the microsecond, so that a recorded time reads back the same. */
  double now() {
    Instant now = clock.instant();
    return (now.getEpochSecond() * 1_000_000 + now.getNano() / 1000) / 1e6;
  }
}
