package org.swarmloc.chaos.real;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.swarmloc.chaos.drive.MemberView;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.MeasurementBatch;
import org.swarmloc.protocol.text.Json;

/** One member's HTTP API. A request that fails, or is not answered in time, gives no value. */
final class MemberClient {
  /** A sick member is not waited for, and a busy one gets longer than any promise about it. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private static final String API = "/api/v1";
  private static final int MAX_CALLS = 10_000;

  private final HttpClient http;
  private final String url;
  private final Optional<String> token;

  MemberClient(HttpClient http, String url, Optional<String> token) {
    this.http = http;
    this.url = url;
    this.token = token;
  }

  CompletableFuture<Boolean> isReady() {
    return ask(request("/readyz")).thenApply(Optional::isPresent);
  }

  /** The status of the answer; 0 if there is none. */
  CompletableFuture<Integer> post(MeasurementBatch batch) {
    var request =
        request(API + "/measurements")
            .header("Content-Type", "application/x-protobuf")
            .POST(HttpRequest.BodyPublishers.ofByteArray(batch.toByteArray()));
    return http.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding())
        .handle((response, problem) -> response == null ? 0 : response.statusCode());
  }

  /** With its times counted from the origin, which is in Unix seconds. */
  CompletableFuture<Optional<MemberView>> view(double origin) {
    return get("/nodes")
        .thenCombine(
            get("/cluster"),
            (nodes, cluster) -> nodes.flatMap(all -> cluster.map(it -> view(all, it, origin))));
  }

  CompletableFuture<Map<String, Boolean>> calls() {
    return get("/events?type=sos&limit=" + MAX_CALLS)
        .thenApply(
            events -> {
              Map<String, Boolean> calls = new HashMap<>();
              for (JsonNode event : events.orElse(Json.MAPPER.missingNode())) {
                calls.merge(
                    event.path("node").asText(),
                    event.path("acknowledged").asBoolean(),
                    Boolean::logicalOr);
              }
              return calls;
            });
  }

  CompletableFuture<Boolean> acknowledge(String node) {
    return get("/events?type=sos&node=" + encoded(node))
        .thenApply(events -> events.map(it -> it.path(0).path("id").asText()).orElse(""))
        .thenCompose(
            id ->
                id.isEmpty()
                    ? CompletableFuture.completedFuture(Optional.<byte[]>empty())
                    : ask(
                        request(API + "/events/" + encoded(id) + "/ack")
                            .POST(HttpRequest.BodyPublishers.noBody())))
        .thenApply(Optional::isPresent);
  }

  CompletableFuture<Map<String, Long>> rowsTaken(String node) {
    return get("/nodes/" + encoded(node))
        .thenApply(
            found -> {
              Map<String, Long> rows = new HashMap<>();
              for (JsonNode source : found.orElse(Json.MAPPER.missingNode()).path("sources")) {
                long taken = source.path("used").asLong() + source.path("rejected").asLong();
                rows.merge(source.path("id").asText(), taken, Long::sum);
              }
              return rows;
            });
  }

  private static MemberView view(JsonNode nodes, JsonNode cluster, double origin) {
    Map<String, MemberView.Shown> shown = new HashMap<>();
    Set<String> hosted = new HashSet<>();
    for (JsonNode node : nodes) {
      String id = node.path("id").asText();
      shown.put(
          id,
          new MemberView.Shown(
              node.path("last_heard").asDouble() - origin, estimate(node, origin)));
      if (!node.has("member")
          && !node.has("remembered")
          && !node.path("status").asText().equals("gone")) {
        hosted.add(id);
      }
    }
    int up = 0;
    for (JsonNode member : cluster.path("members")) {
      up += member.path("status").asText().equals("up") ? 1 : 0;
    }
    return new MemberView(shown, cluster.path("island").asBoolean(), up, hosted);
  }

  private static Optional<Estimate> estimate(JsonNode node, double origin) {
    return !node.has("x") || node.has("frame")
        ? Optional.empty()
        : Optional.of(
            Estimate.newBuilder()
                .setTime(node.path("time").asDouble() - origin)
                .setX(node.path("x").asDouble())
                .setY(node.path("y").asDouble())
                .setCovXx(node.path("cov_xx").asDouble())
                .setCovXy(node.path("cov_xy").asDouble())
                .setCovYy(node.path("cov_yy").asDouble())
                .build());
  }

  private CompletableFuture<Optional<JsonNode>> get(String route) {
    return ask(request(API + route)).thenApply(body -> body.flatMap(MemberClient::parse));
  }

  private static Optional<JsonNode> parse(byte[] body) {
    try {
      return Optional.of(Json.MAPPER.readTree(body));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private CompletableFuture<Optional<byte[]>> ask(HttpRequest.Builder request) {
    return http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
        // The request's own limit ends with the headers, and a member may be paused after them.
        .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
        .handle(
            (response, problem) ->
                response != null && response.statusCode() == HttpURLConnection.HTTP_OK
                    ? Optional.of(response.body())
                    : Optional.empty());
  }

  private HttpRequest.Builder request(String path) {
    var request = HttpRequest.newBuilder(URI.create(url + path)).timeout(PATIENCE);
    token.ifPresent(it -> request.header("Authorization", "Bearer " + it));
    return request;
  }

  private static String encoded(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}
