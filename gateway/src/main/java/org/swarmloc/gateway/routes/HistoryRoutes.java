package org.swarmloc.gateway.routes;

import static org.swarmloc.gateway.access.Role.VIEW;
import static org.swarmloc.gateway.documents.Numbers.seconds;
import static org.swarmloc.gateway.http.Endpoint.api;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.ContentType;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.swarmloc.estimators.site.Frame;
import org.swarmloc.estimators.site.LatLon;
import org.swarmloc.gateway.documents.TrackDocuments;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Download;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.http.Query;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.sharing.ClusterRead;
import org.swarmloc.gateway.sharing.ClusterStores;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.storage.Tracks;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.codec.EstimateFormat;
import org.swarmloc.protocol.codec.EstimateWriter;
import org.swarmloc.protocol.codec.MeasurementWriter;
import org.swarmloc.protocol.text.Ids;

/** What has been stored: tracks, everyone's history, and the recorded measurements. */
public record HistoryRoutes(ClusterStores clusterStores, Situation situation) {
  /** Some 15 MB of JSON, which a tablet can still hold. */
  private static final int MAX_POINTS = 200_000;

  /** An answer of more points than this must have a turn. */
  private static final int FEW_POINTS = 20_000;

  /** One for each 256 MiB of heap: the points of a long answer take a fifth of that. */
  private static final Semaphore LONG_ANSWERS =
      new Semaphore((int) Math.max(1, Math.min(4, Runtime.getRuntime().maxMemory() >> 28)), true);

  private static final int TURN_SECONDS = 5;

  private static final ObjectMapper JSON =
      new ObjectMapper().disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);

  private static final String MISSING = "Swarmloc-Missing-Members";

  public List<Endpoint> endpoints() {
    return Stream.of(
            api("GET /nodes/{id}/track", VIEW, gathered(this::track))
                .withQuery("from", "to", "format"),
            api("GET /history", VIEW, gathered(this::history))
                .withQuery("from", "to", "step", "predicted"),
            api("GET /history/span", VIEW, gathered(this::span)),
            api("GET /measurements", VIEW, gathered(this::measurements))
                .withQuery("from", "to", "format"))
        .map(endpoint -> endpoint.in(Endpoint.Pool.STORAGE))
        .toList();
  }

  /** An answer is whole before any of it is sent, so a header can say what it lacks. */
  private Function<Call, HttpResponse> gathered(BiFunction<Call, ClusterRead, HttpResponse> route) {
    return call -> {
      ClusterRead stores = clusterStores.gather();
      return withMissing(route.apply(call, stores), stores);
    };
  }

  /** Names the members whose part an answer lacks, if any. */
  public static HttpResponse withMissing(HttpResponse answer, ClusterRead stores) {
    return stores.missing().isEmpty()
        ? answer
        : answer.addHeader(RawHeader.create(MISSING, String.join(", ", stores.missing())));
  }

  private HttpResponse track(Call call, ClusterRead stores) {
    String node = call.variable();
    Query.Span span = call.query().span();
    String name =
        call.query().oneOf("format", List.of("json", "csv", "geojson", "gpx")).orElse("json");
    if (Ids.fault(node).isPresent()
        || (situation.nodes().get(node).isEmpty()
            && !stores.track(node, -Double.MAX_VALUE, Double.MAX_VALUE).hasNext())) {
      throw Problem.unknownNode(node);
    }
    Iterator<Estimate> track = stores.track(node, span.from(), span.to());
    if (name.equals("json")) {
      return Download.of(ContentTypes.APPLICATION_JSON, out -> writeArray(track, out));
    }
    var format = EstimateFormat.valueOf(name.toUpperCase(Locale.ROOT));
    return Download.named(
        "track-" + node + "." + name, typeOf(name), out -> write(track, format, out));
  }

  private static void writeArray(Iterator<Estimate> track, Writer out) throws IOException {
    out.write('[');
    try (EstimateWriter lines = EstimateFormat.JSONL.open("format", out, true)) {
      while (track.hasNext()) {
        lines.write(track.next());
        out.write(track.hasNext() ? "," : "");
      }
    }
    out.write("]\n");
  }

  private void write(Iterator<Estimate> track, EstimateFormat format, Writer out)
      throws IOException {
    Optional<Frame> frame = situation.site().site().frame();
    try (EstimateWriter file = format.openStored("format", out, frame.isPresent(), false)) {
      while (track.hasNext()) {
        Estimate estimate = track.next();
        file.write(frame.map(it -> onGlobe(estimate, it)).orElse(estimate));
      }
      file.finish();
    }
  }

  /** An estimate may be older than the site's tie to the globe. */
  private static Estimate onGlobe(Estimate estimate, Frame frame) {
    if (estimate.hasLat()) {
      return estimate;
    }
    LatLon at = frame.toGlobe(estimate.getX(), estimate.getY());
    return estimate.toBuilder().setLat(at.lat()).setLon(at.lon()).build();
  }

  private HttpResponse span(Call call, ClusterRead stores) {
    return Replies.json(
        stores
            .span(-Double.MAX_VALUE)
            .map(it -> spanned(it.from(), it.to()))
            .orElseGet(Replies::object));
  }

  private static ObjectNode spanned(double from, double to) {
    return Replies.object().<ObjectNode>set("from", seconds(from)).set("to", seconds(to));
  }

  private HttpResponse history(Call call, ClusterRead stores) {
    Query.Span asked = call.query().span();
    double step = call.query().number("step", 0.01, 1e9).orElse(1.0);
    boolean measuredOnly =
        call.query().oneOf("predicted", List.of("true", "false")).equals(Optional.of("false"));
    Tracks.Span stored =
        stores.span(asked.from()).orElse(new Tracks.Span(situation.now(), situation.now()));
    double from = call.query().time("from").orElse(Math.min(stored.from(), asked.to()));
    double to = call.query().time("to").orElse(Math.max(stored.to(), from));
    // Whole steps in which nothing is stored are skipped, so that from=0 is no trouble.
    double start = from + step * Math.max(0, Math.floor((stored.from() - from) / step) - 1);
    ObjectNode head = spanned(from, to).put("step", step);
    IntFunction<Optional<HttpResponse>> within =
        limit ->
            stores
                .history(start, Math.min(to, stored.to()), step, measuredOnly, limit)
                .map(byNode -> written(head, byNode));
    return within
        .apply(FEW_POINTS)
        .or(() -> inTurn(() -> within.apply(MAX_POINTS)))
        .orElseThrow(
            () ->
                new Problem(
                    400,
                    "there are more than the limit of "
                        + MAX_POINTS
                        + " points; shorten the span or lengthen the step"));
  }

  private static <T> T inTurn(Supplier<T> work) {
    try {
      if (!LONG_ANSWERS.tryAcquire(TURN_SECONDS, TimeUnit.SECONDS)) {
        throw Problem.forNow(429, "too many long histories are being read at once");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Problem.forNow(503, "the server is stopping");
    }
    try {
      return work.get();
    } finally {
      LONG_ANSWERS.release();
    }
  }

  /** Node by node, so that the whole is never in memory as JSON. */
  private static HttpResponse written(ObjectNode head, Map<String, List<Estimate>> byNode) {
    Iterable<ObjectNode> nodes =
        () ->
            byNode.entrySet().stream()
                .map(it -> TrackDocuments.of(it.getKey(), it.getValue()))
                .iterator();
    return Download.of(
        ContentTypes.APPLICATION_JSON, out -> JSON.writeValue(out, head.putPOJO("nodes", nodes)));
  }

  private HttpResponse measurements(Call call, ClusterRead stores) {
    Query.Span span = call.query().span();
    String name = call.query().oneOf("format", List.of("csv", "jsonl")).orElse("csv");
    Iterator<Measurement> rows = stores.measurements(span.from(), span.to());
    return Download.named(
        "measurements." + name,
        typeOf(name),
        out -> {
          var log =
              name.equals("csv") ? MeasurementWriter.csv(out) : MeasurementWriter.jsonLines(out);
          while (rows.hasNext()) {
            log.write(rows.next());
          }
        });
  }

  private static ContentType typeOf(String format) {
    return switch (format) {
      case "geojson" -> ContentTypes.parse("application/geo+json");
      case "gpx" -> ContentTypes.parse("application/gpx+xml");
      case "jsonl" -> ContentTypes.parse("application/x-ndjson");
      default -> ContentTypes.TEXT_CSV_UTF8;
    };
  }
}
