package org.swarmloc.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.swarmloc.estimators.Filters;
import org.swarmloc.runtime.cluster.ClusterSettings;
import org.swarmloc.runtime.cluster.HostPort;
import org.swarmloc.runtime.cluster.Member;
import org.swarmloc.runtime.live.LiveSettings;
import org.swarmloc.runtime.live.LiveSwarm;

/** What passes between 1, 2 and 3 members for each row. They share this JVM, and talk by TCP. */
final class ClusterBenchmark implements Benchmark {
  private static final int MEMBERS = 3;
  private static final int BATCH = 10;

  /** The swarm is smaller than the others' by this factor, as one machine plays three. */
  private static final int SMALLER = 50;

  /** In seconds: the time between a node's checkpoints. A spell has a whole number of them. */
  private static final double CYCLE = 4;

  @Override
  public void run(Setting setting) throws IOException {
    var fleet = new Fleet(setting.nodes() / SMALLER);
    double seconds = CYCLE * Math.ceil(setting.seconds() / CYCLE);
    setting.out().printf("  %,d simulated nodes at 2 Hz; for each row:%n", fleet.size());
    setting.out().println("  members    bytes   bytes to each member   messages");
    List<WireTap> taps = new ArrayList<>();
    List<LiveSwarm> members = new ArrayList<>();
    try {
      while (members.size() < MEMBERS) {
        taps.add(new WireTap());
        members.add(join(taps));
        play(fleet, members, Fleet.SETTLING_ROWS / FleetClock.RATE / members.size());
        taps.forEach(tap -> tap.bytes.reset());
        taps.forEach(tap -> tap.frames.reset());
        double rows = play(fleet, members, seconds);
        double bytes = taps.stream().mapToLong(tap -> tap.bytes.sum()).sum() / rows;
        setting
            .out()
            .printf(
                "  %7d %,8.0f %,22.0f %10.2f%n",
                members.size(),
                bytes,
                bytes / members.size(),
                taps.stream().mapToLong(tap -> tap.frames.sum()).sum() / rows);
      }
    } finally {
      members.parallelStream().forEach(LiveSwarm::close);
      for (WireTap tap : taps) {
        tap.close();
      }
    }
  }

  /** Starts a member behind the last of the taps. */
  private static LiveSwarm join(List<WireTap> taps) {
    WireTap own = taps.get(taps.size() - 1);
    var cluster =
        new ClusterSettings(
            at(own.target),
            Optional.of(at(own.port())),
            taps.stream().map(tap -> at(tap.port())).toList(),
            Optional.empty());
    var settings = LiveSettings.DEFAULTS.withCluster(cluster);
    var member = LiveSwarm.start(Fleet.SITE, Filters.standard(), settings, status -> {});
    Usage.await("the member to join", () -> member.isReady() && up(member) == taps.size());
    return member;
  }

  private static long up(LiveSwarm member) {
    return member.members().view().members().stream()
        .filter(it -> it.status() == Member.Status.UP)
        .count();
  }

  private static HostPort at(int port) {
    return new HostPort(HostPort.LOOPBACK, port);
  }

  /** Gives rows to the members in turn, as a balancer would, and says how many. */
  private static int play(Fleet fleet, List<LiveSwarm> members, double seconds) {
    double period = BATCH / (FleetClock.RATE * fleet.size());
    double start = Fleet.now();
    int batches = (int) Math.ceil(seconds / period);
    for (int batch = 0; batch < batches; batch++) {
      Usage.sleepUntil(start + batch * period);
      members.get(batch % members.size()).submit(fleet.next(BATCH, Fleet.now()));
    }
    Usage.await("receipts", () -> members.stream().allMatch(it -> it.rowsInFlight() == 0));
    return batches * BATCH;
  }
}
