package org.swarmloc.gateway.http;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.swarmloc.devices.decoding.Parameters;
import org.swarmloc.devices.decoding.Recent;
import org.swarmloc.protocol.text.Ids;

/**
 * Who has lately tried to send measurements and been turned away, and why. A phone's app seldom
 * shows the answer, so the page must. Thread-safe.
 */
public final class RefusedSenders {
  private static final int MAX_SENDERS = 50;

  /** Seconds for which one is listed: time to walk back to the screen. */
  private static final double LIFE = 600;

  private static final int MAX_LETTERS = 80;

  /** Where a request came from and went to. The node is empty unless the URL names it. */
  public record Sender(String address, String node, String path) {}

  /** The latest of a sender's refusals, and their count. */
  public record Attempt(Sender sender, String app, String cause, double time, long count) {}

  private final DoubleSupplier clock;
  private final Map<Sender, Attempt> attempts = new Recent<>(MAX_SENDERS);

  public RefusedSenders(DoubleSupplier clock) {
    this.clock = clock;
  }

  /** Whether the URL holds a position, as a tracker's does that was given no path. */
  static boolean hasPosition(HttpRequest request) {
    Parameters query = queryOf(request);
    return query.first("lat").isPresent() && query.first("lon").isPresent();
  }

  /** Ignores a request that is not a device's. */
  void note(HttpRequest request, int status, String detail) {
    String path = request.getUri().getPathString();
    boolean posted = request.method().value().equals("POST");
    boolean astray =
        (status == 404 || status == 405)
            && (posted || hasPosition(request))
            && (!path.startsWith("/api/v1/")
                || path.contains("ingest")
                || path.contains("measure"));
    boolean ingest = path.startsWith("/ingest/");
    if (!astray && !ingest && !(posted && path.equals("/api/v1/measurements"))) {
      return;
    }
    String cause =
        astray && !ingest
            ? "nothing takes measurements at this path; an app's is /ingest/FORMAT"
            : withoutTokens(detail, path);
    Parameters query = queryOf(request);
    String node =
        Stream.of("node", "id", "deviceid", "d")
            .flatMap(it -> query.first(it).stream())
            .findFirst()
            .orElse("");
    var sender = new Sender(AccessCheck.addressOf(request), shown(node), shown(path));
    String app =
        shown(request.getHeader("User-Agent").map(it -> it.value().split(" ", 2)[0]).orElse(""));
    synchronized (attempts) {
      long count = Optional.ofNullable(attempts.get(sender)).map(Attempt::count).orElse(0L);
      attempts.put(sender, new Attempt(sender, app, cause, clock.getAsDouble(), count + 1));
    }
  }

  /** Newest first. */
  public List<Attempt> recent() {
    List<Attempt> all;
    synchronized (attempts) {
      attempts.values().removeIf(it -> clock.getAsDouble() - it.time() > LIFE);
      all = new ArrayList<>(attempts.values());
    }
    all.sort(Comparator.comparingDouble(Attempt::time).reversed());
    return all;
  }

  private static Parameters queryOf(HttpRequest request) {
    return Parameters.typed(request.getUri().rawQueryString().orElse(""));
  }

  /** A mistyped separator puts the token into a path or a name, where a viewer must not read it. */
  private static String shown(String text) {
    String start = text.replaceFirst("(?si)(token|=).*", "…");
    return Ids.printable(start.substring(0, Math.min(start.length(), MAX_LETTERS)));
  }

  private static String withoutTokens(String detail, String path) {
    return path.equals(shown(path))
        ? detail.replaceAll("(?i)token=\\S*", "…")
        : "the URL's path runs on; a ? must come before its settings";
  }
}
