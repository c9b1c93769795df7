package org.swarmloc.gateway.playback;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.swarmloc.gateway.access.Tokens;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.MeasurementBatch;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.Json;

/** Posts batches to a server, and waits when it is told to. */
public final class Sender {
  private static final String ROUTE = "/api/v1/measurements";
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  /** Seconds for which one batch is tried: enough for a server to restart. */
  private static final int PATIENCE = 60;

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();
  private final URI uri;
  private final HttpRequest.Builder request;
  private boolean reached;

  /** The URL is the server's root, or that of the API or of the route. */
  public Sender(String url, Optional<String> token) {
    uri = routeAt(url);
    request =
        HttpRequest.newBuilder(uri)
            .timeout(TIMEOUT)
            .header("Content-Type", "application/x-protobuf");
    token.ifPresent(it -> Tokens.checkSpelling("--token", it));
    token.ifPresent(it -> request.header("Authorization", "Bearer " + it));
  }

  private static URI routeAt(String url) {
    try {
      var uri = new URI(url.replaceFirst("(/api/v1(/measurements)?)?/*$", "") + ROUTE);
      if (url.matches("https?://[^?#@]+") && uri.getHost() != null && uri.getPort() <= 0xFFFF) {
        return uri;
      }
    } catch (URISyntaxException e) {
      throw new BadInputException("--to", "is not a URL: " + e.getReason(), e);
    }
    throw new BadInputException("--to", "must be a server's URL, such as http://127.0.0.1:8080");
  }

  /** Opens the connection with an empty batch, so that the first rows are not late for it. */
  public void greet() throws InterruptedException {
    send(List.of(), reason -> {});
  }

  /**
   * Sends the rows until the server has judged them, and gives the reason for each that it rejects.
   *
   * @throws BadInputException if the server cannot be reached, or refuses the request itself
   */
  void send(List<Measurement> batch, Consumer<String> rejected) throws InterruptedException {
    List<Measurement> rows = batch;
    int waited = 0;
    do {
      Optional<HttpResponse<String>> answer = post(rows, reached && waited < PATIENCE);
      int pause = 1;
      if (answer.isPresent()) {
        int status = answer.get().statusCode();
        JsonNode body = json(answer.get().body());
        if ((status == 202 || status == 400) && body.has("rejected")) {
          body.get("rejected").forEach(row -> rejected.accept(row.path("reason").asText()));
          return;
        }
        if ((status != 429 && status != 503) || waited >= PATIENCE) {
          String detail = body.path("detail").asText("it does not seem to be swarmloc");
          throw fault("answered " + status + ": " + Ids.printable(detail));
        }
        rows = notTaken(rows, body);
        pause = retryAfter(answer.get());
      }
      Thread.sleep(pause * 1000L);
      waited += pause;
    } while (!rows.isEmpty());
  }

  /** A row that was taken must not go again: odometry would count twice. */
  private static List<Measurement> notTaken(List<Measurement> rows, JsonNode problem) {
    String resend = problem.path("resend").asText("all");
    return rows.stream()
        .filter(row -> resend.equals("all") || row.hasSos() == resend.equals("sos"))
        .toList();
  }

  private Optional<HttpResponse<String>> post(List<Measurement> rows, boolean mayBeDown)
      throws InterruptedException {
    byte[] body = MeasurementBatch.newBuilder().addAllMeasurements(rows).build().toByteArray();
    try {
      HttpRequest post = request.copy().POST(HttpRequest.BodyPublishers.ofByteArray(body)).build();
      HttpResponse<String> answer = client.send(post, HttpResponse.BodyHandlers.ofString());
      reached = true;
      return Optional.of(answer);
    } catch (IOException e) {
      if (mayBeDown) {
        return Optional.empty();
      }
      throw fault(
          e instanceof ConnectException ? "no server answers there" : "failed: " + e.getMessage());
    }
  }

  private static int retryAfter(HttpResponse<String> answer) {
    String seconds = answer.headers().firstValue("Retry-After").orElse("");
    return seconds.matches("[1-9]\\d{0,5}") ? Math.min(PATIENCE, Integer.parseInt(seconds)) : 1;
  }

  private static JsonNode json(String body) {
    try {
      return Json.MAPPER.readTree(body);
    } catch (JsonProcessingException e) {
      return Json.MAPPER.missingNode();
    }
  }

  private BadInputException fault(String cause) {
    return new BadInputException(uri.toString(), cause);
  }
}
