package org.swarmloc.benchmarks;

import java.io.PrintWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.Gateway;
import org.swarmloc.gateway.GatewaySettings;
import org.swarmloc.gateway.storage.StorageSettings;
import org.swarmloc.gateway.storage.Store;
import org.swarmloc.protocol.Estimate;

/** A day's reports for 300 nodes, beside the first, which reads every track. */
final class ReportsBenchmark implements Benchmark {
  private static final int DAY = 86_400;
  private static final int MOVERS = 60;
  private static final int PALLETS = 240;

  /** Seconds between a pallet's estimates. The others have one a second. */
  private static final int BLINK = 20;

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @Override
  public void run(Setting setting) {
    double end = Math.floor(Fleet.now());
    long points = storeADay(setting.scratch(), end);
    PrintWriter out = setting.out();
    try (Gateway server = Gateway.start(GatewaySettings.in(setting.scratch()).withSite(site()))) {
      URI api = server.url().resolve("api/v1/");
      String span = "?from=" + (long) (end - DAY) + "&to=" + (long) end;
      out.printf("  %d nodes, %d estimates%n", MOVERS + PALLETS, points);
      out.printf(
          "  with no sums yet: %.1f s%n", timed(() -> get(api.resolve("reports/dwell" + span))));
      for (String name : List.of("dwell", "travel", "heat")) {
        URI report = api.resolve("reports/" + name + span);
        out.printf(
            "  %s: %.2f s%n",
            name,
            Stream.generate(() -> timed(() -> get(report))).limit(5).sorted().toList().get(2));
      }
      delays(api, setting.seconds());
      out.printf("  a position alone: %s%n", delays(api, setting.seconds()));
      var done = new AtomicBoolean();
      var reader =
          CompletableFuture.runAsync(
              () -> {
                while (!done.get()) {
                  get(api.resolve("reports/heat" + span));
                }
              });
      out.printf("  a position during reports: %s%n", delays(api, setting.seconds()));
      done.set(true);
      reader.join();
    }
  }

  /** Twelve zones of 10 m along a hall of 120 by 60 m. */
  private static Site site() {
    String zones =
        IntStream.range(0, 12)
            .mapToObj(
                i ->
                    "{'properties':{'kind':'zone','alert':'none','id':'z%d'},'geometry':{'type':'Polygon','coordinates':[[[%2$d,0],[%3$d,0],[%3$d,20],[%2$d,20],[%2$d,0]]]}}"
                        .formatted(i, 10 * i, 10 * i + 10))
            .collect(Collectors.joining(","));
    return Site.parse(
        "benchmark",
        ("{'type':'FeatureCollection','units':'m','features':[" + zones + "]}").replace('\'', '"'));
  }

  private static long storeADay(Path folder, double end) {
    var random = new Random(1);
    long points = 0;
    try (Store store = Store.open(StorageSettings.in(folder))) {
      for (int t = 0; t <= DAY; t++) {
        for (int node = 0; node < MOVERS + PALLETS; node++) {
          if (node < MOVERS || (t + node) % BLINK == 0) {
            double phase = node < MOVERS ? t + 1000.0 * node : 1000.0 * node;
            var at =
                Estimate.newBuilder()
                    .setNode("n" + node)
                    .setTime(end - DAY + t)
                    .setCovXx(0.01)
                    .setCovYy(0.01);
            at.setX(
                Math.rint(1e3 * (60 + 58 * Math.sin(phase / 41) + 0.1 * random.nextGaussian()))
                    / 1e3);
            at.setY(
                Math.rint(1e3 * (30 + 28 * Math.sin(phase / 29) + 0.1 * random.nextGaussian()))
                    / 1e3);
            store.tracks().record(at.build());
            points++;
          }
        }
        if (t % 64 == 0) {
          store.flush();
        }
      }
    }
    return points;
  }

  /** From posting a fix until the node shows it. */
  private String delays(URI api, double seconds) {
    List<Double> delays = new ArrayList<>();
    for (double until = Fleet.now() + seconds;
        Fleet.now() < until;
        Usage.sleepUntil(Fleet.now() + 0.05)) {
      String node = "probe" + System.nanoTime();
      String fix = "{\"node\":\"" + node + "\",\"type\":\"fix\",\"x\":1,\"y\":1}";
      delays.add(
          timed(
              () -> {
                call(
                    HttpRequest.newBuilder(api.resolve("measurements"))
                        .POST(HttpRequest.BodyPublishers.ofString(fix)));
                Usage.await(
                    "a position",
                    () ->
                        call(HttpRequest.newBuilder(api.resolve("nodes/" + node)))
                            .body()
                            .contains("\"x\""));
              }));
    }
    Collections.sort(delays);
    return "p50 %.0f ms, worst %.0f ms"
        .formatted(1e3 * delays.get(delays.size() / 2), 1e3 * delays.get(delays.size() - 1));
  }

  private void get(URI report) {
    HttpResponse<String> answer = call(HttpRequest.newBuilder(report));
    while (answer.statusCode() == 503 && answer.body().contains("summed up")) {
      answer = call(HttpRequest.newBuilder(report));
    }
    if (answer.statusCode() != 200 || answer.body().startsWith("[]")) {
      throw new IllegalStateException(report + " answered " + answer.body());
    }
  }

  private HttpResponse<String> call(HttpRequest.Builder request) {
    return http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
  }

  private static double timed(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }
}
