package org.swarmloc.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;

/** Calls a server as a user's program would. Paths with no leading slash are under the API. */
public record Client(URI root, List<String> headers) {
  static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private static final ObjectMapper STRICT = new ObjectMapper();

  public record Answer(HttpResponse<byte[]> response) {
    public int status() {
      return response.statusCode();
    }

    public String text() {
      return new String(response.body(), UTF_8);
    }

    public JsonNode json() {
      return parse(text());
    }

    public String header(String name) {
      return response.headers().firstValue(name).orElse(null);
    }

    public Answer is(int status) {
      assertThat(status()).as(text()).isEqualTo(status);
      return this;
    }

    public Answer isProblem(int status, String... causes) {
      is(status);
      assertThat(header("Content-Type")).isEqualTo("application/problem+json");
      assertThat(json().get("status").asInt()).isEqualTo(status);
      assertThat(json().get("detail").asText()).contains(causes);
      return this;
    }
  }

  public Client(URI root) {
    this(root, List.of());
  }

  public static JsonNode parse(String json) {
    try {
      return STRICT.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static ConditionFactory patiently() {
    return await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(20))
        .atMost(Duration.ofSeconds(60));
  }

  public Client with(String name, String value) {
    return new Client(root, Stream.concat(headers.stream(), Stream.of(name, value)).toList());
  }

  public Client as(String token) {
    return with("Authorization", "Bearer " + token);
  }

  public Answer get(String path) {
    return call("GET", path, "");
  }

  public JsonNode json(String path) {
    return get(path).is(200).json();
  }

  /** The answer, once it is 200 and meets the condition. */
  public JsonNode once(String path, Predicate<JsonNode> condition) {
    return patiently()
        .until(() -> get(path), answer -> answer.status() == 200 && condition.test(answer.json()))
        .json();
  }

  /** Posts rows in which single quotes stand for double ones. */
  public Answer send(String rows) {
    return call("POST", "measurements", rows.replace('\'', '"'));
  }

  /** Calls with JSON in which single quotes stand for double ones. */
  public Answer ask(String method, String path, String json) {
    return call(method, path, json.replace('\'', '"'));
  }

  /** Sends a fix, and waits until the node is there. */
  public JsonNode place(String node, double x, double y) {
    send("{'node':'%s','type':'fix','x':%s,'y':%s,'sigma':0.05}".formatted(node, x, y)).is(202);
    return once(
        "nodes/" + segment(node), it -> it.has("x") && Math.abs(it.get("x").asDouble() - x) < 0.5);
  }

  public static String segment(String id) {
    return URLEncoder.encode(id, UTF_8).replace("+", "%20");
  }

  public Answer call(String method, String path, String body) {
    return call(method, path, body.getBytes(UTF_8));
  }

  public Answer call(String method, String path, byte[] body) {
    return call(method, path, HttpRequest.BodyPublishers.ofByteArray(body));
  }

  public Answer call(String method, String path, HttpRequest.BodyPublisher body) {
    var request =
        HttpRequest.newBuilder(uri(path)).timeout(Duration.ofSeconds(60)).method(method, body);
    for (int i = 0; i < headers.size(); i += 2) {
      request.header(headers.get(i), headers.get(i + 1));
    }
    try {
      return new Answer(HTTP.send(request.build(), HttpResponse.BodyHandlers.ofByteArray()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** For requests that Java's client will not make. Gives the whole answer as text. */
  public String raw(String... lines) throws IOException {
    try (var socket = new Socket(root.getHost(), root.getPort())) {
      socket.setSoTimeout(60_000);
      String request = String.join("\r\n", lines) + "\r\nConnection: close\r\n\r\n";
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  URI uri(String path) {
    return root.resolve(path.startsWith("/") ? path : "/api/v1/" + path);
  }
}
