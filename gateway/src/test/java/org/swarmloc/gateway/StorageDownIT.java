package org.swarmloc.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StorageDownIT {
  @Test
  void positionsStayLiveAndAnSosIsShownButNotPromised(@TempDir Path data) throws SQLException {
    try (Gateway gateway = Gateway.start(GatewaySettings.in(data));
        var stream = new Listener(new Client(gateway.url()), "")) {
      var client = new Client(gateway.url());
      stream.first("snapshot");
      try (var other = DriverManager.getConnection("jdbc:sqlite:" + data.resolve("swarmloc.db"));
          var statement = other.createStatement()) {
        statement.execute("BEGIN EXCLUSIVE");
        var refusal =
            client
                .send("{'node':'down','type':'sos'}")
                .isProblem(503, "on screen", "not be stored");
        assertThat(refusal.json().get("resend").asText()).isEqualTo("sos");
        stream.first("events", it -> it.findValuesAsText("type").contains("sos"));
        stream.first("faults", it -> it.findValuesAsText("id").contains("storage"));
        client.place("walker", 3, 4);
        client.get("/readyz").is(200);
        client
            .call("PUT", "site", SampleSites.withZone("hot").geoJson())
            .isProblem(503, "in force");
      }
      client.once("status", status -> !status.findValuesAsText("id").contains("storage"));
      client.send("{'node':'down','type':'sos'}").is(202);
    }
    try (Gateway gateway = Gateway.start(GatewaySettings.in(data))) {
      var client = new Client(gateway.url());
      assertThat(client.json("events?type=sos").findValuesAsText("count")).containsExactly("2");
      assertThat(client.json("nodes/walker/track")).isNotEmpty();
      assertThat(client.get("site").text()).contains("hot");
    }
  }
}
