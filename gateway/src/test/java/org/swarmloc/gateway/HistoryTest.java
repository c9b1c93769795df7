package org.swarmloc.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.gateway.storage.Store;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.codec.MeasurementReader;

class HistoryTest extends SharedServer {
  /** Enough points for a track that is too long to be held in memory. */
  private static final int POINTS = 50_000;

  private static final long START = System.currentTimeMillis() / 1000 - POINTS;

  @BeforeAll
  static void start(@TempDir Path data) {
    try (Store store = Store.open(onDatabase.apply(GatewaySettings.in(data)).storage())) {
      for (int i = 0; i < POINTS; i++) {
        var point = Estimate.newBuilder().setNode("walker").setTime(START + i / 2.0).setX(i);
        store.tracks().record(point.setCovXx(1).setCovYy(1).build());
      }
    }
    start(GatewaySettings.in(data).withSite(SampleSites.withZone("hot")));
  }

  @Test
  void aNodeOfTheLastRunIsShownAsGoneWhereItWasLast() {
    JsonNode node = client.json("nodes/walker");
    assertThat(node.get("status").asText()).isEqualTo("gone");
    assertThat(node.get("x").asInt()).isEqualTo(POINTS - 1);
  }

  @Test
  void aTrackIncludesBothEndsAndALongOneComesWhole() {
    String span = "?from=" + (START + 1) + "&to=" + (START + 2);
    assertThat(client.json("nodes/walker/track" + span).findValuesAsText("x"))
        .containsExactly("2", "3", "4");
    assertThat(client.json("nodes/walker/track?to=0")).isEmpty();
    assertThat(client.json("nodes/walker/track").size()).isEqualTo(POINTS);
    assertThat(client.get("nodes/walker/track" + span + "&format=gpx").is(200).text())
        .contains("lat=\"50");
  }

  @Test
  void historyGivesTheLastPointOfEachStep() {
    assertThat(client.json("history/span").get("from").asLong()).isEqualTo(START);
    JsonNode points =
        client
            .json("history?from=" + START + "&to=" + (START + 25) + "&step=10")
            .at("/nodes/0/points");
    assertThat(points).extracting(point -> point.get(1).asInt()).containsExactly(19, 39, 50);
    assertThat(client.json("history?from=0&to=" + (START + 1)).at("/nodes/0/points")).hasSize(2);
    assertThat(client.json("history?from=0&to=10").get("nodes")).isEmpty();
    client.get("history?step=0.01").isProblem(400, "step");
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "<img src=x onerror=alert(1)>", "@a/b?c#d%20;é", "-2+3"})
  void aNodesNameStaysTextInEveryExport(String name) throws Exception {
    assertThat(client.place(name, 1, 1).get("id").asText()).isEqualTo(name);
    String track = "nodes/" + Client.segment(name) + "/track";
    assertThat(client.once(track, it -> !it.isEmpty()).at("/0/node").asText()).isEqualTo(name);

    var csv = client.get(track + "?format=csv").is(200);
    assertThat(csv.header("Content-Disposition"))
        .matches("attachment; filename=\"[\\w.-]+\\.csv\"");
    var log = client.get("measurements").is(200);
    for (var file : List.of(csv, log)) {
      assertThat(file.text()).contains(name).doesNotContainPattern("(?m)^[^,]*,\"?[-=+@]");
    }
    List<String> nodes = new ArrayList<>();
    MeasurementReader.LOG.read(
        "log",
        new ByteArrayInputStream(log.response().body()),
        row -> nodes.add(row.getNode()),
        row -> nodes.add(row.message()));
    assertThat(nodes).last().isEqualTo(name);

    assertThat(client.json(track + "?format=geojson").findValuesAsText("node")).contains(name);
    byte[] gpx = client.get(track + "?format=gpx").is(200).response().body();
    var document =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(gpx));
    assertThat(document.getElementsByTagName("name").item(0).getTextContent()).isEqualTo(name);
  }
}
