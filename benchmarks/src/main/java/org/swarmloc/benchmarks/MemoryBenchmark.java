package org.swarmloc.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.swarmloc.gateway.Gateway;
import org.swarmloc.gateway.GatewaySettings;
import org.swarmloc.gateway.ingest.Batch;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.live.LiveSettings;

/** The live heap of a whole server, storage and all, while nodes come and go. */
final class MemoryBenchmark implements Benchmark {
  private static final int SAMPLES = 6;
  private static final int BATCH = 100;

  /** The server is filled in so many parts, and counts as full at this share of its heap. */
  private static final int PARTS = 10;

  private static final double FULL = 0.85;

  /** A moving node is replaced after so many rows: five minutes' worth. */
  private static final int LIFE = 600;

  /** What a resting node says before it sleeps: a fix, and a range to each of four anchors. */
  private static final int BURST = 5;

  /** In seconds: the resting nodes are all replaced in this time. */
  private static final double TURNOVER = 300;

  /**
   * @param limit the server's limit of nodes
   * @param filling the seconds that it takes for all nodes to be there
   * @param period the seconds between batches
   */
  private record Load(
      String name,
      int nodes,
      int limit,
      double filling,
      double period,
      DoubleFunction<List<Measurement>> batch) {}

  private final int heapMib;
  private final IntFunction<Load> loads;

  private MemoryBenchmark(int heapMib, IntFunction<Load> loads) {
    this.heapMib = heapMib;
    this.loads = loads;
  }

  static MemoryBenchmark ofMovingNodes() {
    return new MemoryBenchmark(512, nodes -> moving(new Fleet(nodes)));
  }

  static MemoryBenchmark ofRestingNodes() {
    return new MemoryBenchmark(1024, nodes -> resting(10 * nodes));
  }

  @Override
  public double usualSeconds() {
    return 600;
  }

  @Override
  public int heapMib() {
    return heapMib;
  }

  @Override
  public void run(Setting setting) {
    watch(setting, loads.apply(setting.nodes()));
  }

  private static Load moving(Fleet fleet) {
    int[] sent = {0};
    int[] replaced = {0};
    return new Load(
        "moving",
        fleet.size(),
        fleet.size() + fleet.size() / 50 + Fleet.TEAM,
        Fleet.SETTLING_ROWS / FleetClock.RATE,
        BATCH / (FleetClock.RATE * fleet.size()),
        time -> {
          List<Measurement> rows = fleet.next(BATCH, time);
          for (sent[0] += BATCH; sent[0] >= LIFE; sent[0] -= LIFE) {
            rows.add(fleet.replace(replaced[0]++ % fleet.size(), time));
          }
          return rows;
        });
  }

  /** A node that says that it leaves is kept just as one that has been silent for two minutes. */
  private static Load resting(int nodes) {
    var fleet = new Fleet(BATCH / BURST);
    return new Load(
        "resting",
        nodes,
        nodes,
        TURNOVER,
        TURNOVER * fleet.size() / nodes,
        time -> {
          List<Measurement> rows = new ArrayList<>();
          for (int i = 0; i < fleet.size(); i++) {
            int node = i;
            Stream.generate(() -> fleet.row(node, time))
                .filter(
                    row ->
                        !row.hasRange() || Fleet.SITE.anchor(row.getRange().getPeer()).isPresent())
                .limit(BURST)
                .forEach(rows::add);
            rows.add(fleet.replace(node, time));
          }
          return rows;
        });
  }

  private static void watch(Setting setting, Load load) {
    var clock = new FleetClock();
    var live = LiveSettings.DEFAULTS.withClock(clock).withMaxNodes(load.limit);
    var settings =
        GatewaySettings.in(setting.scratch().resolve(load.name))
            .withSite(Fleet.SITE)
            .withLive(live.withMaxRowsInFlight(Fleet.window(setting.nodes())));
    try (Gateway server = Gateway.start(settings)) {
      long empty = Usage.liveHeap();
      Usage start = Usage.now();
      for (int part = 1; part <= PARTS; part++) {
        play(server, clock, load, load.filling / PARTS);
        long heap = Usage.liveHeap();
        if (heap > FULL * Runtime.getRuntime().maxMemory()) {
          setting
              .out()
              .printf(
                  "  %,d %s nodes do not fit: %.0f MiB are live, %d%% of the way%n",
                  load.nodes, load.name, heap / Usage.MIB, 100 * part / PARTS);
          return;
        }
      }
      setting.out().printf("  %,d %s nodes, live heap in MiB:", load.nodes, load.name);
      long most = 0;
      for (int sample = 0; sample < SAMPLES; sample++) {
        play(server, clock, load, setting.seconds() / SAMPLES);
        long heap = Usage.liveHeap();
        most = Math.max(most, heap);
        setting.out().printf(" %.0f", heap / Usage.MIB);
      }
      setting
          .out()
          .printf(
              "%n    at most %.1f KiB a node; %.0f s of the server's clock took %.0f s, and %.0f s of processor time%n",
              (most - empty) / 1024.0 / load.nodes,
              load.filling + setting.seconds(),
              start.since().wall(),
              start.since().processor());
    }
  }

  private static void play(Gateway server, FleetClock clock, Load load, double seconds) {
    for (long left = Math.round(seconds / load.period); left > 0; left--) {
      Batch batch = Batch.of(load.batch.apply(clock.advance(load.period)));
      Usage.await("room for rows", () -> !server.ingest().take(batch).overloaded());
    }
  }
}
