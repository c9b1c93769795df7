package org.swarmloc.benchmarks;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.sharding.typed.ShardingEnvelope;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.swarmloc.estimators.Filters;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.entity.Swarm;
import org.swarmloc.runtime.live.LiveSettings;
import org.swarmloc.runtime.live.LiveSwarm;

/** Rows through the intake, actors, stages and default filter, beside entities that do nothing. */
final class SwarmBenchmark implements Benchmark {
  private static final int BATCH = 100;

  /** Puts back what {@code swarm.conf} tunes. */
  private static final String UNTUNED =
      """
      pekko.actor.default-dispatcher { throughput = 5, fork-join-executor.parallelism-min = 8 }
      pekko.cluster.sharding.use-dispatcher = "pekko.actor.internal-dispatcher"
      """;

  private record Rate(double aSecond, double processorMicros) {}

  private final IntFunction<RowSource> sources;

  /** The function makes so many nodes. */
  SwarmBenchmark(IntFunction<RowSource> sources) {
    this.sources = sources;
  }

  @Override
  public void run(Setting setting) {
    RowSource nodes = sources.apply(setting.nodes());
    setting
        .out()
        .printf(
            "  %,d simulated nodes; rows to a message: %d, and for the idle entity 1%n",
            nodes.size(), nodes.rowsPerReport());
    setting.out().printf("  %-32s %10s %18s%n", "", "rows/s", "processor us/row");
    Rate plain = idle(setting, ConfigFactory.parseString(UNTUNED));
    print(setting, "idle entity, Pekko's threads", plain);
    Rate tuned = idle(setting, ConfigFactory.empty());
    print(setting, "idle entity, swarmloc's threads", tuned);
    var tally = new LastStatuses();
    Rate ours = ours(setting, nodes, tally);
    print(setting, "swarmloc", ours);
    setting
        .out()
        .printf(
            "  Of their rates: 1/%.1f and 1/%.1f; in processor time 1/%.1f and 1/%.1f.%n"
                + "  %,d nodes were placed, and %.1f%% of the rows used.%n",
            plain.aSecond / ours.aSecond,
            tuned.aSecond / ours.aSecond,
            ours.processorMicros / plain.processorMicros,
            ours.processorMicros / tuned.processorMicros,
            tally.placed(),
            100 * tally.usedShare());
  }

  private static void print(Setting setting, String name, Rate rate) {
    setting.out().printf("  %-32s %,10.0f %18.1f%n", name, rate.aSecond, rate.processorMicros);
  }

  private static Rate ours(Setting setting, RowSource fleet, LastStatuses tally) {
    var clock = new FleetClock();
    double period = BATCH / (FleetClock.RATE * fleet.size());
    var settings = LiveSettings.DEFAULTS.withClock(clock).withMaxRowsInFlight(Integer.MAX_VALUE);
    try (var swarm = LiveSwarm.start(fleet.site(), Filters.standard(), settings, tally)) {
      swarm.whenReady().toCompletableFuture().join();
      Runnable batch = () -> swarm.submit(fleet.next(BATCH, clock.advance(period)));
      long reports = (long) fleet.settlingReports() * fleet.size();
      Rate rate =
          rate(
              setting,
              SERVER_WARM_UP,
              reports,
              batch,
              () -> swarm.rowsInFlight() / fleet.rowsPerReport());
      return new Rate(
          rate.aSecond * fleet.rowsPerReport(), rate.processorMicros / fleet.rowsPerReport());
    }
  }

  private static Rate idle(Setting setting, Config overrides) {
    Config config = overrides.withFallback(ConfigFactory.parseResources(Swarm.class, "swarm.conf"));
    ActorSystem<Void> system =
        ActorSystem.create(Behaviors.empty(), "idle", ConfigFactory.load(config));
    try {
      Cluster.get(system).join(Cluster.get(system).selfAddress());
      var waiting = new LongAdder();
      var region =
          ClusterSharding.get(system)
              .init(
                  Entity.of(
                      EntityTypeKey.create(Measurement.class, "idle"),
                      start ->
                          Behaviors.receiveMessage(
                              row -> {
                                waiting.decrement();
                                return Behaviors.same();
                              })));
      List<Measurement> rows = new Fleet(setting.nodes()).next(setting.nodes(), 0);
      int[] turn = {0};
      Runnable batch =
          () -> {
            waiting.add(BATCH);
            for (int i = 0; i < BATCH; i++) {
              Measurement row = rows.get(turn[0]);
              turn[0] = (turn[0] + 1) % rows.size();
              region.tell(new ShardingEnvelope<>(row.getNode(), row));
            }
          };
      return rate(setting, 1, (long) Fleet.SETTLING_ROWS * setting.nodes(), batch, waiting::sum);
    } finally {
      system.terminate();
      system.getWhenTerminated().toCompletableFuture().join();
    }
  }

  /** Of messages. The warm-up has at least so many. */
  private static Rate rate(
      Setting setting, int warmUp, long least, Runnable batch, LongSupplier waiting) {
    feed(setting, warmUp, batch, waiting, least);
    Usage start = Usage.now();
    long rows = feed(setting, 1, batch, waiting, 0);
    Usage used = start.since();
    return new Rate(rows / used.wall(), 1e6 * used.processor() / rows);
  }

  /**
   * Sends for so many times a contender's seconds, and at least that many rows, waits for them, and
   * gives their number.
   */
  private static long feed(
      Setting setting, int spells, Runnable batch, LongSupplier waiting, long least) {
    double end = Fleet.now() + spells * setting.seconds();
    long rows = 0;
    for (; rows < least || Fleet.now() < end; rows += BATCH) {
      Usage.await("room for rows", () -> waiting.getAsLong() < Fleet.window(setting.nodes()));
      batch.run();
    }
    Usage.await("the last rows", () -> waiting.getAsLong() < BATCH);
    return rows;
  }
}
