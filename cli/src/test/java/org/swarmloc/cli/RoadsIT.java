package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.protocol.text.Json;

class RoadsIT {
  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void aServerWithNoSiteMatchesFixesAndGivesItsRoads() throws Exception {
    String roads = file("roads.osm", MatchCommandTest.ROADS).toString();
    try (var server = new ServerProcess(folder, "serve", "--roads", roads)) {
      JsonNode answer = Json.MAPPER.readTree(server.call("GET", "roads", "").body());
      assertThat(answer.get("bounds")).hasToString("[-557,-553,557,553]");
      assertThat(answer.at("/roads/0/class").asText()).isEqualTo("primary");
      assertThat(server.call("GET", "roads?east=-600", "").body()).contains("\"roads\":[]");
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(
              () -> {
                server.call(
                    "POST", "measurements", "time,node,type,lat,lon\n,a,fix,0.00005,0.005\n");
                JsonNode node = Json.MAPPER.readTree(server.call("GET", "nodes/a", "").body());
                assertThat(node.path("lat").asDouble(1)).isCloseTo(0, within(1e-7));
              });
    }
  }

  @Test
  void replayMatchesFixesWithNoSite() throws IOException {
    String log = "time,node,type,lat,lon\n0,a,fix,0.00005,0.005\n0,b,fix,1,1\n";
    Run run =
        Run.of(
            "replay",
            "--roads",
            file("roads.osm", MatchCommandTest.ROADS),
            file("log.csv", log),
            "--out",
            folder.resolve("out.csv").toString());
    assertThat(run.err()).contains("\"b\" lies outside the map").doesNotContain("\"a\"");
    List<String> rows = Files.readAllLines(folder.resolve("out.csv"));
    assertThat(rows.get(0)).endsWith(",lat,lon,lane,frame,z,cov_zz,floor_probability");
    assertThat(Double.parseDouble(rows.get(1).split(",", -1)[8])).isCloseTo(0, within(1e-7));
  }
}
