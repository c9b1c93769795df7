package org.swarmloc.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SiteRoutesTest extends SharedServer {

  @BeforeAll
  static void start(@TempDir Path data) {
    start(GatewaySettings.in(data));
  }

  private static Client.Answer put(Client editor, String zone) {
    return editor.call("PUT", "site", SampleSites.withZone(zone).geoJson());
  }

  @Test
  void theSecondOfTwoEditorsDoesNotOverwriteTheFirst() {
    Client editor = client.with("If-Match", put(client, "base").is(200).header("ETag"));
    try (var stream = new Listener(client, "")) {
      stream.first("snapshot");
      String tag = put(editor, "first").is(200).header("ETag");
      put(editor, "second").isProblem(412, "changed");
      assertThat(client.get("site").text()).contains("first");
      assertThat(stream.first("site").get("site").asText()).isEqualTo(tag);
    }
  }

  @Test
  void aSavedSiteNamesNodesAndRaisesEventsWithNoRestart() {
    put(client, "hot").is(200);
    client.place("r1", 2, 2);
    JsonNode node = client.json("nodes/r1");
    assertThat(node.get("team").asText()).isEqualTo("Engine 1");
    assertThat(node.get("room").asText()).isEqualTo("hall");
    assertThat(node.get("zones")).hasToString("[\"hot\"]");
    assertThat(client.json("rollcall").at("/zones/0/nodes")).hasToString("[\"r1\"]");
    Client.patiently()
        .untilAsserted(
            () -> {
              client.place("r1", 2, 2);
              assertThat(client.json("events?type=zone-enter").findValuesAsText("zone"))
                  .contains("hot");
            });
  }

  @Test
  void aSiteInDegreesIsAlsoGivenInMetres() {
    put(client, "any").is(200);
    String site =
        """
        {"type": "FeatureCollection", "plans": [{"floor": 0, "bounds": [0, 0, 40, 25]}], "features": [
         {"properties": {"kind": "anchor", "id": "N"}, "geometry": {"type": "Point", "coordinates": [10, 50.001, 2.5]}}]}
        """;
    String tag = client.call("PUT", "site", site).is(200).header("ETag");
    var answer = client.get("site?units=m");
    JsonNode point = answer.json().at("/features/0/geometry/coordinates");
    // A degree of latitude at 50 degrees north is 111,229 m, and the earlier origin is kept.
    assertThat(point.get(1).asDouble()).isCloseTo(111.229, within(0.001));
    assertThat(point.get(2).asDouble()).isEqualTo(2.5);
    assertThat(answer.json().get("origin")).hasToString("[10.0,50.0]");
    assertThat(answer.json().at("/plans/0/bounds")).hasToString("[0,0,40,25]");
    assertThat(answer.header("ETag")).isEqualTo(tag);
    assertThat(client.get("site").text()).contains("50.001");
  }

  @Test
  void aBadSiteIsRefusedWithItsLineAndChangesNothing() {
    String before = client.get("site").text();
    client
        .call("PUT", "site", "{\n\"features\": [\n{\"properties\": {\"kind\": \"anchor\"}}]}")
        .isProblem(400, "site:3", "no id");
    client.call("PUT", "site", "").isProblem(400, "empty");
    assertThat(client.get("site").text()).isEqualTo(before);
  }

  @Test
  void aPlanIsAPictureByItsBytesWhateverItsSenderCallsIt() {
    byte[] png = HexFormat.of().parseHex("89504e470d0a1a0a0000000d49484452");
    client.with("Content-Type", "text/html").call("PUT", "site/plans/-1", png).is(204);
    var picture = client.get("site/plans/-1").is(200);
    assertThat(picture.header("Content-Type")).isEqualTo("image/png");
    assertThat(picture.response().body()).isEqualTo(png);
    client
        .with("Content-Type", "image/png")
        .call("PUT", "site/plans/0", "<svg/>")
        .isProblem(415, "PNG");
    client.call("PUT", "site/plans/0", new byte[(10 << 20) + 1]).isProblem(413, "10 MiB");
    client.call("PUT", "site/plans/top", png).isProblem(400, "floor");
    client.call("DELETE", "site/plans/-1", "").is(204);
    client.get("site/plans/-1").isProblem(404, "no picture");
  }
}
