package org.swarmloc.benchmarks;

import java.io.PrintWriter;
import java.util.concurrent.CompletableFuture;
import org.swarmloc.benchmarks.HttpLoad.Spell;
import org.swarmloc.gateway.Gateway;
import org.swarmloc.gateway.GatewaySettings;

/** HTTP in to WebSocket out with storage on, beside an echo; and then twice the top rate. */
final class LatencyBenchmark implements Benchmark {
  /** In seconds, between calls for help. */
  private static final double CALLS = 0.5;

  @Override
  public double usualSeconds() {
    return 10;
  }

  @Override
  public int heapMib() {
    return 1024;
  }

  @Override
  public void run(Setting setting) {
    PrintWriter out = setting.out();
    int nodes = setting.nodes() / 10;
    double seconds = setting.seconds();
    double top;
    Spell ours;
    try (Gateway server =
            Gateway.start(GatewaySettings.in(setting.scratch()).withSite(Fleet.SITE));
        var load = new HttpLoad(server.url(), nodes)) {
      load.flatOut(SERVER_WARM_UP * seconds);
      top = load.flatOut(seconds).offered();
      load.renew();
      out.printf("  %,d simulated nodes; the top rate is %,.0f rows/s%n", nodes, top);
      out.printf("  %-22s %8s %8s %8s %8s%n", "", "rows/s", "429, %", "p50, ms", "p99, ms");
      load.inOrder(top / 2, seconds);
      ours = print(out, "half of it", load.inOrder(top / 2, seconds));
      overload(out, load, top, 2 * seconds);
      print(out, "half of it again", load.inOrder(top / 2, seconds));
    }
    try (var echo = new Echo();
        var load = new HttpLoad(echo.url(), nodes)) {
      load.inOrder(top / 2, seconds);
      Spell bare = print(out, "an echo, at half of it", load.inOrder(top / 2, seconds));
      out.printf("  The p99 is %.1f times the echo's.%n", ours.p99() / bare.p99());
    }
  }

  private static void overload(PrintWriter out, HttpLoad load, double top, double seconds) {
    var flood = CompletableFuture.supplyAsync(() -> load.flood(2 * top, seconds));
    int calls = 0;
    int taken = 0;
    double slowest = 0;
    for (double start = Fleet.now(); Fleet.now() < start + seconds; calls++) {
      Usage.sleepUntil(start + calls * CALLS);
      Usage before = Usage.now();
      taken += load.callForHelp() ? 1 : 0;
      slowest = Math.max(slowest, before.since().wall());
    }
    double ended = Fleet.now();
    long heap = Usage.liveHeap();
    print(out, "twice the top rate", flood.join());
    out.printf(
        "    %d of %d SOS stored, the slowest in %.0f ms; live heap %.0f MiB; caught up in %.1f s%n",
        taken, calls, 1000 * slowest, heap / Usage.MIB, Fleet.now() - ended);
  }

  private static Spell print(PrintWriter out, String name, Spell spell) {
    out.printf(
        "  %-22s %,8.0f %8.0f %8.0f %8.0f%n",
        name, spell.offered(), 100 * spell.refusedShare(), spell.median(), spell.p99());
    return spell;
  }
}
