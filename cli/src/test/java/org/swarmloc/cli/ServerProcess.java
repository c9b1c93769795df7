package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The program as a server in a JVM of its own, on a free port, with {@link #TOKEN}. */
public final class ServerProcess implements AutoCloseable {
  public static final String TOKEN = "a-token-for-tests";

  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final Pattern URL = Pattern.compile("https?://\\S+/(?=\\R)");

  private final Process process;
  private final Path output;
  private final URI url;
  private HttpClient http = HttpClient.newHttpClient();

  /** Runs in the folder, which also takes its temporary files. */
  public ServerProcess(Path folder, String... arguments) throws IOException {
    this(folder, List.of(), List.of(), arguments);
  }

  /** The wrapper is a command that runs the words after it. */
  ServerProcess(Path folder, List<String> wrapper, List<String> javaOptions, String... arguments)
      throws IOException {
    output = Files.createTempFile(folder, "output", ".txt");
    List<String> command = new ArrayList<>(wrapper);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-Djava.io.tmpdir=" + folder));
    command.addAll(javaOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Swarmloc.class.getName()));
    command.addAll(List.of(arguments));
    command.addAll(List.of("--port", "0", "--token", TOKEN));
    var builder = new ProcessBuilder(command);
    builder.environment().put("SWARMLOC_WARM_UP", "0");
    process =
        builder
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      await().atMost(PATIENCE).until(() -> URL.matcher(output()).find() || !process.isAlive());
      assertThat(output()).containsPattern(URL);
    } catch (RuntimeException | AssertionError e) {
      close();
      throw e;
    }
    url = URI.create(URL.matcher(output()).results().findFirst().orElseThrow().group());
  }

  public URI url() {
    return url;
  }

  String output() throws IOException {
    return Files.readString(output);
  }

  public void callWith(HttpClient client) {
    http = client;
  }

  /** Single quotes in the body stand for double ones. */
  public HttpResponse<String> call(String method, String route, String body) throws Exception {
    var request =
        HttpRequest.newBuilder(url.resolve("api/v1/" + route))
            .timeout(PATIENCE)
            .header("Authorization", "Bearer " + TOKEN)
            .method(method, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')));
    return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  int send(String rows) throws Exception {
    return call("POST", "measurements", rows).statusCode();
  }

  JsonNode get(String route) throws Exception {
    return new ObjectMapper().readTree(call("GET", route, "").body());
  }

  JsonNode once(String route, Predicate<JsonNode> condition) {
    return await().atMost(PATIENCE).until(() -> get(route), condition);
  }

  /** Sends SIGTERM, and gives the exit status. */
  int terminate() throws InterruptedException {
    process.destroy();
    assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    return process.exitValue();
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
