package org.swarmloc.cli.map;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.swarmloc.cli.ServerProcess;
import org.swarmloc.protocol.text.Json;

/** A real server, and the devices and programs that call it while the browser watches. */
final class Server implements AutoCloseable {
  static final String ADMIN_TOKEN = ServerProcess.TOKEN;
  static final String VIEW_TOKEN = "a-token-only-to-view";

  private final ServerProcess process;

  Server(Path folder, String site, String... flags) throws IOException {
    String file = Files.writeString(folder.resolve("site.geojson"), site).toString();
    var arguments =
        Stream.concat(
            Stream.of("serve", "--site", file, "--view-token", VIEW_TOKEN), Stream.of(flags));
    process = new ServerProcess(folder, arguments.toArray(String[]::new));
  }

  void callWith(HttpClient client) {
    process.callWith(client);
  }

  URI page() {
    return process.url();
  }

  void fix(String node, double x, double y) {
    send(Map.of("node", node, "type", "fix", "x", x, "y", y, "sigma", 0.1));
  }

  void sos(String node) {
    send(Map.of("node", node, "type", "sos"));
  }

  void leave(String node) {
    send(Map.of("node", node, "type", "leave"));
  }

  void resolveAll() {
    for (JsonNode event : get("events")) {
      if (event.get("alert").asBoolean() && !event.get("resolved").asBoolean()) {
        call("POST", "events/" + event.get("id").asText() + "/resolve", "");
      }
    }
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

  /** The body of an answer, which must be a success. */
  String call(String method, String route, String body) {
    try {
      var response = process.call(method, route, body);
      assertThat(response.statusCode()).as(response.body()).isBetween(200, 299);
      return response.body();
    } catch (Exception e) {
      throw new IllegalStateException(method + " " + route + " failed", e);
    }
  }

  @Override
  public void close() {
    process.close();
  }
}
