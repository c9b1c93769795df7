package org.swarmloc.gateway;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.radio.RadioSettings;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.runtime.cluster.ClusterSettings;
import org.swarmloc.runtime.cluster.HostPort;
import org.swarmloc.runtime.live.LiveSettings;

class RadioIT {
  /** Access points ap0 to ap5, on a circle of 6 m about the origin. */
  private static final Site RING =
      Site.parse(
          "site",
          IntStream.range(0, 6)
              .mapToObj(
                  i ->
                      "{'properties':{'kind':'anchor','id':'ap%s'},'geometry':{'type':'Point','coordinates':[%s,%s]}}"
                          .formatted(
                              i, 6 * Math.cos(i * Math.PI / 3), 6 * Math.sin(i * Math.PI / 3)))
              .collect(joining(",", "{'type':'FeatureCollection','units':'m','features':[", "]}"))
              .replace('\'', '"'));

  @TempDir private Path folder;

  private GatewaySettings member(String name, int port, int other) {
    var cluster = ClusterSettings.onLoopback(port, List.of(new HostPort(HostPort.LOOPBACK, other)));
    return GatewaySettings.in(folder.resolve(name))
        .withSite(RING)
        .withLive(LiveSettings.DEFAULTS.withCluster(cluster));
  }

  private static int freePort() throws IOException {
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Ten phones at the origin, which hear ap0 so many dB above the others. */
  private static void scan(Client client, int excess) {
    String fixes =
        IntStream.range(0, 10)
            .mapToObj(i -> "{'node':'p" + i + "','type':'fix','x':0,'y':0,'sigma':0.5},")
            .collect(joining());
    client.send(
        IntStream.range(0, 60)
            .mapToObj(
                i ->
                    "{'node':'p%s','type':'rss','peer':'ap%s','rss':%s}"
                        .formatted(i / 6, i % 6, i % 6 == 0 ? excess - 60 : -60))
            .collect(joining(",", "[" + fixes, "]")));
  }

  private static JsonNode scanUntil(Client to, int excess, Client from, String path, String word) {
    Client.patiently()
        .pollInterval(Duration.ofMillis(200))
        .untilAsserted(
            () -> {
              scan(to, excess);
              assertThat(from.get(path).text()).contains(word);
            });
    return from.json(path);
  }

  @Test
  void aReceiverThatReadsFarTooHighIsNamedOnce() {
    try (var gateway = Gateway.start(GatewaySettings.in(folder).withSite(RING))) {
      var client = new Client(gateway.url());
      JsonNode events = scanUntil(client, 18, client, "events?type=anchor-misreading", "ap0");

      assertThat(events).hasSize(1);
      assertThat(client.json("anchors").findValuesAsText("fault")).containsExactly("misreading");
      assertThat(client.json("anchors").at("/0/gain").asDouble()).isBetween(16.0, 20.0);
      assertThat(client.json("radio-map?source=ap0").get("basis").asText()).isEqualTo("model");
      assertThat(client.json("radio-map?floor=3").get("cells")).isEmpty();
      client.get("radio-map?source=nothing").isProblem(404, "nothing");
      client.get("radio-map?floor=0.5").isProblem(400, "whole");
    }
  }

  @Test
  void whatOneMemberLearnsReachesTheOtherAndOutlivesARestart() throws IOException {
    int first = freePort();
    int second = freePort();
    var learning = new RadioSettings(Optional.empty(), 1);
    try (var a = Gateway.start(member("a", first, first).withRadio(learning));
        var b = Gateway.start(member("b", second, first))) {
      scanUntil(new Client(a.url()), 0, new Client(b.url()), "radio-map", "measured");
    }
    try (var alone = Gateway.start(GatewaySettings.in(folder.resolve("b")))) {
      JsonNode map = new Client(alone.url()).json("radio-map");
      assertThat(map.get("basis").asText()).isEqualTo("measured");
      assertThat(map.get("cells")).isNotEmpty();
    }
  }

  @Test
  void aDamagedMapStopsTheStart() throws IOException {
    var radio =
        new RadioSettings(Optional.of(Files.writeString(folder.resolve("bad.map"), "x")), 0);
    assertThatThrownBy(() -> Gateway.start(GatewaySettings.in(folder).withRadio(radio)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("bad.map");
  }
}
