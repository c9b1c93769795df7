package org.swarmloc.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.swarmloc.estimators.Filters;
import org.swarmloc.runtime.cluster.ClusterSettings;
import org.swarmloc.runtime.cluster.HostPort;
import org.swarmloc.runtime.cluster.Member;
import org.swarmloc.runtime.live.LiveSettings;
import org.swarmloc.runtime.live.LiveSwarm;

/**
 * What passes between 1, 3 and 6 members for each row, and what each holds. They share this JVM,
 * and talk by TCP. Each team reports to one member.
 */
final class ClusterBenchmark implements Benchmark {
  private static final List<Integer> SIZES = List.of(1, 3, 6);

  /** The swarm is smaller than the others' by this factor, as one machine plays six. */
  private static final int SMALLER = 50;

  /** In seconds: the time between a node's checkpoints. A spell has a whole number of them. */
  private static final double CYCLE = 4;

  @Override
  public void run(Setting setting) throws IOException {
    int nodes = new Fleet(setting.nodes() / SMALLER).size();
    setting.out().printf("  %,d simulated nodes at 2 Hz%n", nodes);
    setting
        .out()
        .println("  members   bytes a row   messages a row   run where heard   KiB a member");
    for (int size : SIZES) {
      try (var cluster = new TappedCluster()) {
        while (cluster.members.size() < size) {
          cluster.grow();
        }
        measure(setting, new Fleet(nodes), cluster);
      }
    }
  }

  private static void measure(Setting setting, Fleet fleet, TappedCluster cluster) {
    int size = cluster.members.size();
    long empty = Usage.liveHeap();
    play(fleet, cluster.members, Fleet.SETTLING_ROWS / FleetClock.RATE);
    cluster.taps.forEach(tap -> tap.bytes.reset());
    cluster.taps.forEach(tap -> tap.frames.reset());
    double rows = play(fleet, cluster.members, CYCLE * Math.ceil(setting.seconds() / CYCLE));
    double bytes = cluster.taps.stream().mapToLong(tap -> tap.bytes.sum()).sum();
    double frames = cluster.taps.stream().mapToLong(tap -> tap.frames.sum()).sum();
    long atHome =
        IntStream.range(0, fleet.size())
            .filter(
                node -> cluster.owners.getOrDefault(fleet.id(node), -1) == node / Fleet.TEAM % size)
            .count();
    setting
        .out()
        .printf(
            "  %7d %,13.0f %16.2f %16.0f%% %,14.0f%n",
            size,
            bytes / rows,
            frames / rows,
            100.0 * atHome / fleet.size(),
            (Usage.liveHeap() - empty) / 1024.0 / size);
  }

  /** Gives each team's rows to its member, and says how many there were. */
  private static int play(Fleet fleet, List<LiveSwarm> members, double seconds) {
    double period = Fleet.TEAM / (FleetClock.RATE * fleet.size());
    int teams = fleet.size() / Fleet.TEAM;
    int batches = teams * (int) Math.ceil(seconds * FleetClock.RATE);
    double start = Fleet.now();
    for (int batch = 0; batch < batches; batch++) {
      Usage.sleepUntil(start + batch * period);
      members.get(batch % teams % members.size()).submit(fleet.next(Fleet.TEAM, Fleet.now()));
    }
    Usage.await("receipts", () -> members.stream().allMatch(it -> it.rowsInFlight() == 0));
    return batches * Fleet.TEAM;
  }

  /** Members, each behind a tap that counts what it is sent. */
  private static final class TappedCluster implements AutoCloseable {
    final List<WireTap> taps = new ArrayList<>();
    final List<LiveSwarm> members = new ArrayList<>();
    final Map<String, Integer> owners = new ConcurrentHashMap<>();

    void grow() throws IOException {
      int index = taps.size();
      var own = new WireTap();
      taps.add(own);
      var cluster =
          new ClusterSettings(
              at(own.target),
              Optional.of(at(own.port())),
              taps.stream().map(tap -> at(tap.port())).toList(),
              Optional.empty());
      var settings = LiveSettings.DEFAULTS.withCluster(cluster);
      members.add(
          LiveSwarm.start(
              Fleet.SITE,
              Filters.standard(),
              settings,
              status -> owners.put(status.getId(), index)));
      Usage.await(
          "the member to join",
          () -> members.stream().allMatch(it -> it.isReady() && up(it) == taps.size()));
    }

    private static long up(LiveSwarm member) {
      return member.members().view().members().stream()
          .filter(it -> it.status() == Member.Status.UP)
          .count();
    }

    private static HostPort at(int port) {
      return new HostPort(HostPort.LOOPBACK, port);
    }

    /** All at once, so that none hands its nodes to another. */
    @Override
    public void close() throws IOException {
      members.stream()
          .map(
              member -> CompletableFuture.runAsync(member::close, work -> new Thread(work).start()))
          .toList()
          .forEach(CompletableFuture::join);
      for (WireTap tap : taps) {
        tap.close();
      }
    }
  }
}
