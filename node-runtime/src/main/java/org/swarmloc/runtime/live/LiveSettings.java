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
 * @param maxNodes beyond it, a new node takes the place of one that is gone or has a weaker claim,
 *     or is rejected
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

  /** What a server needs with no node, in bytes. */
  private static final long BASE_HEAP = 48 << 20;

  /** For a node that moves among UWB anchors, with room for the queues and the collector. */
  private static final long NODE_HEAP = 90 << 10;

  /** The same for a node that is located by signal strength, and so has particles. */
  private static final long PARTICLE_NODE_HEAP = 400 << 10;

  /** As many nodes as this JVM's heap holds while they all move, up to the default limit. */
  public static int nodesThatFit() {
    return fitting(NODE_HEAP);
  }

  /** The same for nodes that are located by signal strength. */
  static int particleNodesThatFit() {
    return fitting(PARTICLE_NODE_HEAP);
  }

  private static int fitting(long bytesEach) {
    long spare = Math.max(BASE_HEAP / 4, Runtime.getRuntime().maxMemory() - BASE_HEAP);
    return (int) Math.min(DEFAULTS.maxNodes, spare / bytesEach);
  }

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
