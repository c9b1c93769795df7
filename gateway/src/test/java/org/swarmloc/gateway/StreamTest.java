package org.swarmloc.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StreamTest extends SharedServer {

  @BeforeAll
  static void start(@TempDir Path data) {
    start(GatewaySettings.in(data));
  }

  private static String sos(String node) {
    client.send("{'node':'" + node + "','type':'sos'}").is(202);
    return client.json("events?type=sos&node=" + node).at("/0/id").asText();
  }

  @Test
  void aSnapshotIsFollowedByWhatChanges() {
    client.place("before", 1, 1);
    try (var stream = new Listener(client, "")) {
      assertThat(stream.first("snapshot").get("nodes").findValuesAsText("id")).contains("before");
      client.place("after", 7, 1);
      stream.first(
          "estimates",
          it -> it.findValuesAsText("id").contains("after") && it.findValue("x") != null);
      String id = sos("after");
      stream.first("events", it -> it.findValuesAsText("id").contains(id));
      client.call("POST", "events/" + id + "/ack", "{\"by\": \"Command\"}").is(200);
      assertThat(stream.first("acknowledged").at("/events/0/acknowledged_by").asText())
          .isEqualTo("Command");
      client.send("{'node':'after','type':'leave'}").is(202);
      stream.first("estimates", it -> it.findValuesAsText("status").contains("gone"));
      stream.first("heartbeat");
      assertThat(client.get("/metrics").text())
          .contains("swarmloc_stream_clients", "swarmloc_measurements_total{outcome=\"accepted\"}")
          .contains("route=\"POST /api/v1/events/{id}/ack\"")
          .doesNotContain(id);
    }
  }

  @Test
  void aClientThatResumesGetsWhatItMissedEvenIfThatIsSettled() {
    String seen = sos("seen");
    String settled = sos("settled");
    String open = sos("open");
    client.call("POST", "events/" + settled + "/ack", "").is(200);
    try (var stream = new Listener(client, "?after=" + seen)) {
      assertThat(stream.first("snapshot").get("alerts").findValuesAsText("id"))
          .contains(seen, open)
          .doesNotContain(settled);
      stream.first("events");
      assertThat(stream.events("sos"))
          .extracting(it -> it.get("id").asText())
          .containsExactlyInAnyOrder(settled, open);
    }
    try (var stream = new Listener(client, "?after=0")) {
      assertThat(stream.first("events").findValuesAsText("id")).contains(seen, settled, open);
    }
    JsonNode page = client.json("events?type=sos&limit=1&after=" + seen);
    assertThat(page.findValuesAsText("id")).containsExactly(settled);
    assertThat(client.json("events?type=sos&after=" + settled).findValuesAsText("id"))
        .containsExactly(open);
  }
}
