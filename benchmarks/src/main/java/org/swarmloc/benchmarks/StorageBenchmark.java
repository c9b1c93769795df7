package org.swarmloc.benchmarks;

import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.swarmloc.gateway.Gateway;
import org.swarmloc.gateway.GatewaySettings;
import org.swarmloc.gateway.ingest.Batch;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.live.LiveSettings;

/** How fast a whole server's SQLite database grows, while 100 nodes send four ranges at 2 Hz. */
final class StorageBenchmark implements Benchmark {
  private static final int NODES = 100;
  private static final int RANGES = 4;
  private static final double DAY = 86_400;

  /** Seconds of a block. Sizes are compared at one phase of it, so the loose rows cancel out. */
  private static final int PERIOD = 64;

  /** The decimals of a row, as a radio reports them. */
  private static final double PER_METRE = 1000;

  @Override
  public double usualSeconds() {
    return 192;
  }

  @Override
  public void run(Setting setting) throws SQLException {
    measure(setting, "walking, ranges in mm", 1, true);
    measure(setting, "resting, ranges in mm", 0, true);
    measure(setting, "walking, ranges of 17 digits", 1, false);
  }

  private static void measure(Setting setting, String name, double pace, boolean rounded)
      throws SQLException {
    var fleet = new Fleet(NODES);
    var clock = new FleetClock();
    DoubleFunction<List<Measurement>> round =
        time -> {
          List<Measurement> rows = new ArrayList<>();
          for (int i = 0; i < NODES * RANGES; i++) {
            var row = fleet.row(i / RANGES, pace * time).toBuilder().setTime(time);
            if (rounded && row.hasRange()) {
              row.getRangeBuilder()
                  .setRange(Math.rint(PER_METRE * row.getRange().getRange()) / PER_METRE);
            }
            rows.add(row.build());
          }
          return rows;
        };
    Path data = setting.scratch().resolve(name);
    var live = LiveSettings.DEFAULTS.withClock(clock).withMaxRowsInFlight(1);
    double seconds = PERIOD * Math.ceil(setting.seconds() / PERIOD);
    try (Gateway server =
        Gateway.start(GatewaySettings.in(data).withSite(Fleet.SITE).withLive(live))) {
      Size before = play(server, clock, round, 2 * PERIOD, data);
      Size after = play(server, clock, round, seconds, data);
      setting
          .out()
          .printf(
              "  %-29s %.2f GB a day, of which %.2f are measurements%n",
              name,
              (after.all() - before.all()) * DAY / seconds / 1e9,
              (after.measurements() - before.measurements()) * DAY / seconds / 1e9);
    }
  }

  /** In bytes, of the pages in use. */
  private record Size(long all, long measurements) {}

  private static Size play(
      Gateway server,
      FleetClock clock,
      DoubleFunction<List<Measurement>> round,
      double seconds,
      Path data)
      throws SQLException {
    for (long left = Math.round(seconds * FleetClock.RATE); left > 0; left--) {
      Batch batch = Batch.of(round.apply(clock.advance(1 / FleetClock.RATE)));
      Usage.await("room for rows", () -> !server.ingest().take(batch).overloaded());
    }
    try {
      // The server packs every two seconds.
      Thread.sleep(5000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    String pages = "SELECT SUM(pgsize), SUM(pgsize * (name LIKE '%measurement%')) FROM dbstat";
    try (var database = DriverManager.getConnection("jdbc:sqlite:" + data.resolve("swarmloc.db"));
        var query = database.createStatement();
        var sums = query.executeQuery(pages)) {
      sums.next();
      return new Size(sums.getLong(1), sums.getLong(2));
    }
  }
}
