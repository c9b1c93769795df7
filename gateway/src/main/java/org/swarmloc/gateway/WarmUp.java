package org.swarmloc.gateway;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;

/**
 * Has the JVM compile the way of a row before real ones come. It posts made-up ranges to a second
 * server, on a free loopback port and with a temporary store, so the real one sees none of them.
 */
final class WarmUp {
  private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);
  private static final int NODES = 200;
  private static final int BATCH = 50;

  /** Metres between the anchors, which stand at the corners of a square. */
  private static final int SIDE = 20;

  private static final int CORNERS = 4;

  /** So few rows wait that the second server never refuses any. */
  private static final int MAX_WAITING = 1000;

  private static final int TIMEOUT_MILLIS = 10_000;

  private final SplittableRandom random = new SplittableRandom(1);
  private int rows;

  private WarmUp() {}

  /** Gives the number of rows that were taken. A failure is logged, and only ends it early. */
  static int run(FilterFactory filter, Duration span, BooleanSupplier wanted) {
    long end = System.nanoTime() + span.toNanos();
    var warmUp = new WarmUp();
    boolean interrupted = false;
    try {
      Path folder = Files.createTempDirectory("swarmloc-warm-up");
      var settings = GatewaySettings.in(folder).withSite(site()).withFilter(filter);
      try (Gateway second = Gateway.start(settings)) {
        while (System.nanoTime() - end < 0 && wanted.getAsBoolean()) {
          // The flag is set again at the end, since the second server must wait as it stops.
          interrupted = Thread.interrupted();
          if (interrupted) {
            break;
          }
          if (second.isBehindBy(MAX_WAITING)) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
          } else {
            warmUp.post(second.url().resolve("api/v1/measurements"), second.now());
          }
        }
      } finally {
        try (Stream<Path> files = Files.walk(folder)) {
          files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        }
      }
    } catch (IOException | BadInputException e) {
      LOG.warn("The server is not warmed up, and will be slow at first: {}", e.getMessage());
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return warmUp.rows;
  }

  private void post(URI url, double now) throws IOException {
    var body = new StringJoiner(",", "[", "]");
    for (int i = 0; i < BATCH; i++) {
      body.add(row(rows + i, now));
    }
    var call = (HttpURLConnection) url.toURL().openConnection(Proxy.NO_PROXY);
    call.setReadTimeout(TIMEOUT_MILLIS);
    call.setDoOutput(true);
    call.setRequestProperty("Content-Type", "application/json");
    try (OutputStream out = call.getOutputStream()) {
      out.write(body.toString().getBytes(StandardCharsets.UTF_8));
    }
    try (InputStream answer = call.getInputStream()) {
      answer.readAllBytes();
    }
    rows += BATCH;
  }

  /** The nodes report in turn: a range to each anchor, and then one to a neighbour. */
  private String row(int index, double now) {
    int node = index % NODES;
    int corner = index / NODES % (CORNERS + 1);
    int mate = node ^ 1;
    boolean toMate = corner == CORNERS;
    double east = east(node) - (toMate ? east(mate) : SIDE * (corner % 2));
    double north = north(node) - (toMate ? north(mate) : SIDE * (corner / 2));
    return "{\"type\":\"range\",\"time\":"
        + now
        + ",\"node\":\"n"
        + node
        + "\",\"peer\":\""
        + (toMate ? "n" + mate : "a" + corner)
        + "\",\"range\":"
        + (float) (Math.hypot(east, north) + random.nextDouble(-0.1, 0.1))
        + "}";
  }

  private static double east(int node) {
    return 2 + node % 16;
  }

  private static double north(int node) {
    return 2 + node / 16.0;
  }

  private static Site site() {
    var anchors =
        new StringJoiner(
            ",", "{\"type\":\"FeatureCollection\",\"units\":\"m\",\"features\":[", "]}");
    for (int corner = 0; corner < CORNERS; corner++) {
      anchors.add(
          """
          {"type": "Feature", "properties": {"kind": "anchor", "id": "a%s"},
           "geometry": {"type": "Point", "coordinates": [%s, %s]}}
          """
              .formatted(corner, SIDE * (corner % 2), SIDE * (corner / 2)));
    }
    return Site.parse("the warm-up's site", anchors.toString());
  }
}
