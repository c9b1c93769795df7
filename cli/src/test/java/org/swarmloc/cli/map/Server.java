package org.swarmloc.cli.map;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.swarmloc.cli.Swarmloc;
import org.swarmloc.protocol.text.Json;

/** {@code swarmloc serve} in a process of its own, and the devices and programs that call it. */
final class Server implements AutoCloseable {
  static final String ADMIN_TOKEN = "administer-0123456789";
  static final String VIEW_TOKEN = "only-look-0123456789";

  private static final Pattern ADDRESS = Pattern.compile("http://127\\.0\\.0\\.1:\\d+(?=\\D)");
  private static final Duration START = Duration.ofMinutes(2);

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Process process;
  private final URI page;

  Server(Path folder, String... flags) throws IOException, InterruptedException {
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(Swarmloc.class.getName(), "serve", "--port", "0"));
    command.addAll(List.of("--data", folder.resolve("data").toString()));
    command.addAll(List.of(flags));
    Path output = folder.resolve("output");
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile()).start();
    page = awaitAddress(output);
  }

  private URI awaitAddress(Path output) throws IOException, InterruptedException {
    Instant deadline = Instant.now().plus(START);
    while (!process.waitFor(100, MILLISECONDS) && Instant.now().isBefore(deadline)) {
      var printed = ADDRESS.matcher(Files.readString(output));
      if (printed.find()) {
        return URI.create(printed.group() + "/");
      }
    }
    process.destroyForcibly();
    throw new IllegalStateException("the server did not start:\n" + Files.readString(output));
  }

  URI page() {
    return page;
  }

  void fix(String node, double x, double y) {
    send(Map.of("node", node, "type", "fix", "x", x, "y", y, "sigma", 0.1));
  }

  void sos(String node) {
    send(Map.of("node", node, "type", "sos"));
  }

  private void send(Map<String, Object> row) {
    call("POST", "measurements", Json.MAPPER.valueToTree(row).toString());
  }

  JsonNode get(String route) {
    try {
      return Json.MAPPER.readTree(call("GET", route, ""));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The body of an answer, which must be a success. The route may be a whole URL. */
  byte[] call(String method, String route, String body) {
    var request =
        HttpRequest.newBuilder(page.resolve("api/v1/").resolve(route))
            .header("Authorization", "Bearer " + ADMIN_TOKEN)
            .method(method, body.isEmpty() ? BodyPublishers.noBody() : BodyPublishers.ofString(body))
            .build();
    HttpResponse<byte[]> response = client.sendAsync(request, BodyHandlers.ofByteArray()).join();
    assertThat(response.statusCode()).as(new String(response.body(), UTF_8)).isBetween(200, 299);
    return response.body();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().orTimeout(START.toSeconds(), SECONDS).join();
  }
}
