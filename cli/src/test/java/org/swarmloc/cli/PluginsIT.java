package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.devices.Decoder;
import org.swarmloc.estimators.FilterPlugin;
import org.swarmloc.estimators.model.SensorModel;

class PluginsIT {
  @Test
  void aServerRunsAPluginsFilterAndDecoder(@TempDir Path folder) throws Exception {
    Path filter = TestPlugins.jar(folder, FilterPlugin.class, "Tape");
    Path services = Files.createDirectories(folder.resolve("button/META-INF/services"));
    Files.writeString(
        services.resolve(Decoder.class.getName()), DecodeCommandTest.Button.class.getName());
    try (var server =
        new ServerProcess(
            folder,
            "serve",
            "--plugins",
            filter.toString(),
            "--plugins",
            "button",
            "--filter",
            "tape")) {
      assertThat(server.send("node,type,metres\nbad,tape,13\ngood,tape,4\n")).isEqualTo(202);
      server.once("nodes/good", node -> node.path("x").asDouble() == 4);
      await()
          .atMost(Duration.ofMinutes(2))
          .until(() -> server.output().contains("\"tape\" failed on node \"bad\""));

      post(
          server.url().resolve("ingest/swarmloc"),
          "{\"node\": \"bad\", \"type\": \"tape\", \"metres\": 5}");
      server.once("nodes/bad", node -> node.path("x").asDouble() == 5);
      post(server.url().resolve("ingest/button"), "good\n");
      server.once("events", events -> events.findValuesAsText("type").contains("sos"));
    }
  }

  @Test
  void aServersDefaultFilterTakesAPluginsSensor(@TempDir Path folder) throws Exception {
    Path sensor = TestPlugins.jar(folder, SensorModel.class, "Grid");
    try (var server = new ServerProcess(folder, "serve", "--plugins", sensor.toString())) {
      String rows = "node,type,east,north,fault\nbad,grid,1,1,radios\ngood,grid,3,4,\n";
      await()
          .atMost(Duration.ofMinutes(2))
          .until(
              () ->
                  server.send(rows) == 202
                      && Math.abs(server.get("nodes/good").path("y").asDouble() - 4) < 0.2);
      await()
          .atMost(Duration.ofMinutes(2))
          .until(() -> server.output().contains("\"grid\" failed on node \"bad\""));
    }
  }

  private static void post(URI url, String body) throws Exception {
    var request =
        HttpRequest.newBuilder(url)
            .header("Authorization", "Bearer " + ServerProcess.TOKEN)
            .POST(HttpRequest.BodyPublishers.ofString(body));
    var answer =
        HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
    assertThat(answer.statusCode()).as(answer.body()).isBetween(200, 299);
  }
}
