package org.swarmloc.runtime.live;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.runtime.cluster.ClusterSettings;

/**
 * The limits of a live swarm.
 *
 * @param maxNodes beyond it, a new node takes the place of one that is gone, or is rejected
 * @param maxRowsInFlight with this many rows waiting for filters, batches are refused as overload
 * @param pekko settings for the actor system
 * @param cluster empty for a lone server
 */
public record LiveSettings(
    int maxNodes,
    int maxRowsInFlight,
    Clock clock,
    Config pekko,
    Optional<ClusterSettings> cluster,
    CheckpointStore checkpoints) {
  /** 100,000 nodes, and rows for a second or two of work on two cores. */
  public static final LiveSettings DEFAULTS =
      new LiveSettings(
          100_000,
          20_000,
          Clock.systemUTC(),
          ConfigFactory.empty(),
          Optional.empty(),
          CheckpointStore.NONE);

  public LiveSettings {
    if (maxNodes < 1 || maxRowsInFlight < 1) {
      throw new BadInputException("limits", "those of nodes and of rows must be at least 1");
    }
  }

  public LiveSettings withMaxNodes(int value) {
    return new LiveSettings(value, maxRowsInFlight, clock, pekko, cluster, checkpoints);
  }

  public LiveSettings withMaxRowsInFlight(int value) {
    return new LiveSettings(maxNodes, value, clock, pekko, cluster, checkpoints);
  }

  public LiveSettings withClock(Clock value) {
    return new LiveSettings(maxNodes, maxRowsInFlight, value, pekko, cluster, checkpoints);
  }

  public LiveSettings withPekko(Config value) {
    return new LiveSettings(maxNodes, maxRowsInFlight, clock, value, cluster, checkpoints);
  }

  public LiveSettings withCluster(ClusterSettings value) {
    return new LiveSettings(
        maxNodes, maxRowsInFlight, clock, pekko, Optional.of(value), checkpoints);
  }

  public LiveSettings withCheckpoints(CheckpointStore value) {
    return new LiveSettings(maxNodes, maxRowsInFlight, clock, pekko, cluster, value);
  }

  /** In Unix seconds, to the microsecond, so that a recorded time reads back the same. */
  double now() {
    Instant now = clock.instant();
    return (now.getEpochSecond() * 1_000_000 + now.getNano() / 1000) / 1e6;
  }
}
