package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.protocol.text.Json;

class CellsIT {
  @TempDir Path folder;

  /**
   * Ten counts of LTE due east of the mast are 0.007° of longitude. The mean of an arc is nearer.
   */
  private String cells() throws IOException {
    String table = "id,lat,lon,radio,azimuth,beamwidth\neast,0,10,LTE,90,20\n";
    return Files.writeString(folder.resolve("cells.csv"), table).toString();
  }

  @Test
  void aServerWithOnlyCellsPlacesAPhoneAndSaysWhyNotAnother() throws Exception {
    try (var server = new ServerProcess(folder, "serve", "--cells", cells())) {
      server.call("POST", "measurements", "time,node,type,peer,ta\n,a,cell,east,10\n,b,cell,x,1\n");
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(
              () -> {
                JsonNode node = Json.MAPPER.readTree(server.call("GET", "nodes/a", "").body());
                assertThat(node.path("lon").asDouble()).isBetween(10.004, 10.007);
                assertThat(server.call("GET", "nodes/b", "").body()).contains("unknown", "--cells");
              });
    }
  }

  @Test
  void replayNamesAnUnknownCell() throws IOException {
    String log = "time,node,type,peer,ta\n0,a,cell,east,10\n0,b,cell,west,10\n";
    Path out = folder.resolve("out.csv");
    Run run =
        Run.of(
            "replay",
            "--filter=amt",
            "--cells",
            cells(),
            Files.writeString(folder.resolve("log.csv"), log).toString(),
            "--out",
            out.toString());
    assertThat(run.err()).contains("the cell that was heard is unknown", "\"b\" from \"west\"");
    assertThat(Double.parseDouble(Files.readAllLines(out).get(1).split(",", -1)[9]))
        .isCloseTo(10.007, within(0.0005));
  }
}
