package org.swarmloc.benchmarks;

import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.swarmloc.chaos.simulation.town.Town;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.Replay;

/** Processor time and live heap for a job of the usual size, and for ten times that. */
final class ScaleBenchmark implements Benchmark {
  private static final int NODES = 40;
  private static final int LOG_SECONDS = 100;
  private static final int BAYS = 15;
  private static final int STREETS = 60;

  /** In metres: a phone hears no access point that is farther off. */
  private static final double EARSHOT = 30;

  /** Its argument is to be run when the job holds the most. */
  private interface Job extends Consumer<Runnable> {}

  private record Cost(double seconds, double mebibytes) {}

  @Override
  public void run(Setting setting) throws IOException {
    setting.out().printf("  %-30s %24s %24s%n", "ten times", "processor s", "live heap, MiB");
    Job usual = replay(NODES, LOG_SECONDS);
    compare(setting, "the nodes of a replay (40)", usual, replay(10 * NODES, LOG_SECONDS));
    compare(setting, "the log (100 s)", usual, replay(NODES, 10 * LOG_SECONDS));
    compare(setting, "the floor (1,530 m²)", floor(BAYS), floor(10 * BAYS));
    compare(
        setting,
        "the roads (81 km²)",
        roads(setting, STREETS),
        roads(setting, (int) Math.round(STREETS * Math.sqrt(10))));
  }

  private static void compare(Setting setting, String name, Job usual, Job large) {
    for (Usage start = Usage.now(); start.since().processor() < 2 * setting.seconds(); ) {
      usual.accept(() -> {});
    }
    Cost big = cost(large);
    Cost small = cost(usual);
    setting
        .out()
        .printf(
            "  %-30s %7.2f %7.2f %7.1fx %7.1f %7.1f %7.1fx%n",
            name,
            small.seconds,
            big.seconds,
            big.seconds / small.seconds,
            small.mebibytes,
            big.mebibytes,
            big.mebibytes / small.mebibytes);
  }

  private static Cost cost(Job job) {
    // A cache with weak keys lets go of the last job's values only when it is next used.
    floor(1).accept(() -> {});
    Usage.liveHeap();
    floor(1).accept(() -> {});
    long before = Usage.liveHeap();
    Usage start = Usage.now();
    Cost[] cost = new Cost[1];
    job.accept(
        () ->
            cost[0] = new Cost(start.since().processor(), (Usage.liveHeap() - before) / Usage.MIB));
    return cost[0];
  }

  private static Job replay(int nodes, int seconds) {
    return fullest -> {
      var fleet = new Fleet(nodes);
      double rate = FleetClock.RATE * nodes;
      int count = (int) (rate * seconds);
      Iterator<Measurement> rows =
          IntStream.range(0, count).mapToObj(i -> fleet.row(i % nodes, i / rate)).iterator();
      boolean[] ended = {false};
      Replay.builder()
          .site(Fleet.SITE)
          .build()
          .run(
              () -> rows,
              estimate -> {
                if (!ended[0] && estimate.getTime() >= seconds - 1) {
                  ended[0] = true;
                  fullest.run();
                }
              });
    };
  }

  /** Makes the plan's radio map, with an access point to every 12 m, and follows a phone on it. */
  private static Job floor(int bays) {
    return fullest -> {
      BenchSite plan = BenchSite.offices(bays);
      for (int x = 3; x < 6 * bays; x += 12) {
        plan.anchor("ap" + x, x, x % 24 == 3 ? 3 : 14);
      }
      Filter filter = Filters.standard().create(plan.site(), "phone", 1);
      for (int second = 0; second < 4 * Math.min(bays, BAYS); second++) {
        for (int x = 3; x < 6 * bays; x += 12) {
          double distance = Math.hypot(x - second, 6);
          if (distance < EARSHOT) {
            var rss =
                Measurement.Rss.newBuilder()
                    .setPeer("ap" + x)
                    .setRss(-40 - 30 * Math.log10(distance));
            filter.update(
                Measurement.newBuilder().setNode("phone").setTime(second).setRss(rss).build());
          }
        }
      }
      holding(filter, fullest);
    };
  }

  private static void holding(Object result, Runnable fullest) {
    try {
      fullest.run();
    } finally {
      Reference.reachabilityFence(result);
    }
  }

  /** Reads a town's roads, and indexes them. */
  private static Job roads(Setting setting, int streets) throws IOException {
    Path file = setting.scratch().resolve(streets + ".osm");
    Files.writeString(file, new Town(streets, new Random(1)).osm());
    return fullest -> {
      RoadNetwork roads = RoadNetwork.read(file);
      holding(roads, fullest);
    };
  }
}
