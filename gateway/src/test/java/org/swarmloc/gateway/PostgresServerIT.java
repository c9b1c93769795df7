package org.swarmloc.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.gateway.storage.LocalPostgres;
import org.swarmloc.gateway.storage.StorageSettings;
import org.swarmloc.runtime.cluster.ClusterSettings;
import org.swarmloc.runtime.cluster.HostPort;
import org.swarmloc.runtime.live.LiveSettings;

/** The whole server on PostgreSQL, through HTTP: the routes' own tests, an outage and a cluster. */
class PostgresServerIT {
  private static LocalPostgres postgres;

  @BeforeAll
  static void startDatabase() throws Exception {
    postgres = new LocalPostgres();
    Map<Path, String> urls = new HashMap<>();
    SharedServer.onDatabase =
        settings ->
            on(urls.computeIfAbsent(settings.storage().directory(), it -> newDatabase()), settings);
  }

  @AfterAll
  static void removeDatabase() throws Exception {
    SharedServer.onDatabase = UnaryOperator.identity();
    postgres.remove();
  }

  private static String newDatabase() {
    try {
      return postgres.newDatabase();
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private static GatewaySettings on(String url, GatewaySettings settings) {
    StorageSettings was = settings.storage();
    return settings.withStorage(new StorageSettings(was.directory(), url, was.retention()));
  }

  @Nested
  class HistoryRoutes extends HistoryTest {}

  @Nested
  class IncidentRoutes extends IncidentTest {}

  @Nested
  class OpenApiRoutes extends OpenApiTest {}

  @Nested
  class RegisterRoutes extends RegisterTest {}

  @Nested
  class SiteRoutes extends SiteRoutesTest {}

  @Nested
  class StreamRoutes extends StreamTest {}

  @Nested
  class WarehouseRoutes extends WarehouseTest {}

  @Test
  void throughAnOutagePositionsGoOnAndAfterARestartAllIsThere(@TempDir Path data) throws Exception {
    GatewaySettings settings = on(newDatabase(), GatewaySettings.in(data));
    try (Gateway gateway = Gateway.start(settings)) {
      var client = new Client(gateway.url());
      client.call("PUT", "site", SampleSites.withZone("hot").geoJson()).is(200);
      postgres.stop();
      try {
        client.place("r1", 2, 2);
        client.send("{'node':'r1','type':'sos'}").isProblem(503, "on screen");
        client.once("status", it -> it.findValuesAsText("id").contains("storage"));
        assertThat(client.get("status").text()).doesNotContain(LocalPostgres.PASSWORD);
      } finally {
        postgres.start();
      }
      client.once("status", it -> !it.findValuesAsText("id").contains("storage"));
    }
    try (Gateway gateway = Gateway.start(settings)) {
      var client = new Client(gateway.url());
      assertThat(client.json("events?type=sos")).hasSize(1);
      assertThat(client.json("nodes/r1/track")).isNotEmpty();
      assertThat(client.get("measurements").text()).contains("r1,fix", "r1,sos");
      assertThat(client.get("site").text()).contains("hot");
    }
    assertThat(data.resolve("swarmloc.db")).doesNotExist();
  }

  private static int freePort() throws IOException {
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return free.getLocalPort();
    }
  }

  private static Gateway member(String url, Path data, int port, List<HostPort> others) {
    var live = LiveSettings.DEFAULTS.withCluster(ClusterSettings.onLoopback(port, others));
    return Gateway.start(on(url, GatewaySettings.in(data).withLive(live)));
  }

  @Test
  void membersThatShareADatabaseAnswerAlikeAndCountNothingTwice(@TempDir Path data)
      throws IOException {
    String url = newDatabase();
    int port = freePort();
    var seed = List.of(new HostPort(HostPort.LOOPBACK, port));
    try (Gateway one = member(url, data.resolve("one"), port, List.of());
        Gateway two = member(url, data.resolve("two"), freePort(), seed)) {
      var first = new Client(one.url());
      var second = new Client(two.url());
      second.once("cluster", it -> it.findValuesAsText("status").equals(List.of("up", "up")));
      first.place("r1", 2, 2);
      first.send("{'node':'r1','type':'sos'}").is(202);
      String sos = second.once("events?type=sos", it -> it.size() == 1).at("/0/id").asText();
      second.call("POST", "events/" + sos + "/resolve", "").is(200);

      first.once("events?type=sos", it -> it.size() == 1 && it.get(0).path("resolved").asBoolean());
      second.once("nodes/r1/track", it -> !it.isEmpty());
      Client.patiently()
          .untilAsserted(() -> assertThat(second.get("measurements").text()).hasLineCount(3));
    }
  }
}
