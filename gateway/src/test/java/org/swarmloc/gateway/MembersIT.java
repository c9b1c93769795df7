package org.swarmloc.gateway;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.runtime.cluster.ClusterSettings;
import org.swarmloc.runtime.cluster.HostPort;
import org.swarmloc.runtime.live.LiveSettings;

/** Real members, through HTTP alone. */
class MembersIT {
  private static final List<String> NODES = IntStream.range(0, 12).mapToObj(i -> "n" + i).toList();
  private static final String MISSING = "Swarmloc-Missing-Members";
  private static final byte[] PICTURE = "\211PNG\r\n\032\nplan".getBytes(ISO_8859_1);

  @TempDir Path data;
  private final List<Gateway> members = new ArrayList<>();
  private final List<HostPort> addresses = new ArrayList<>();

  @AfterEach
  void stop() {
    members.forEach(Gateway::close);
  }

  private Client join() throws IOException {
    int port;
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    var live = LiveSettings.DEFAULTS.withCluster(ClusterSettings.onLoopback(port, addresses));
    addresses.add(new HostPort(HostPort.LOOPBACK, port));
    Gateway member = Gateway.start(GatewaySettings.in(data.resolve("m" + port)).withLive(live));
    members.add(member);
    return new Client(member.url());
  }

  private static void sendFixes(Client... members) {
    for (int i = 0; i < NODES.size(); i++) {
      members[i % members.length]
          .send("{'node':'%s','type':'fix','x':2,'y':2,'sigma':0.05}".formatted(NODES.get(i)))
          .is(202);
    }
  }

  /** Has each of the members hear some nodes, until each runs some, and all are run. */
  private static void spreadOver(Client... members) {
    Client member = members[members.length - 1];
    Client.patiently()
        .until(
            () -> {
              sendFixes(members);
              Thread.sleep(300);
              List<Integer> loads =
                  member.json("cluster").findValues("nodes").stream().map(JsonNode::asInt).toList();
              return loads.size() == members.length
                  && !loads.contains(0)
                  && loads.stream().mapToInt(load -> load).sum() == NODES.size()
                  && member.json("events?type=zone-enter").size() >= NODES.size();
            });
  }

  @Test
  void aLateJoinerAnswersForAllAndOutlivesTheFirstMember() throws IOException {
    Client first = join();
    String tag =
        first.call("PUT", "site", SampleSites.withZone("hot").geoJson()).is(200).header("ETag");
    first.call("PUT", "site/plans/0", PICTURE).is(204);
    spreadOver(first);
    first.send("{'node':'n0','type':'sos'}").is(202);
    double before = members.get(0).now();

    Client second = join();
    spreadOver(first, second);
    assertThat(second.get("site").header("ETag")).isEqualTo(tag);
    Client.patiently().until(() -> second.get("site/plans/0").status() == 200);
    assertThat(second.get("site/plans/0").response().body()).isEqualTo(PICTURE);
    second.once("rollcall", call -> call.at("/zones/0/nodes").size() == NODES.size());
    assertThat(first.json("nodes")).hasSize(NODES.size());
    for (String path : List.of("nodes/n3/track", "measurements")) {
      String past = path + "?to=" + (long) before;
      assertThat(second.get(past).is(200).text()).contains("n3").isEqualTo(first.get(past).text());
      assertThat(second.get(past).header(MISSING)).isNull();
    }

    String sos = second.once("events?type=sos", it -> it.size() == 1).at("/0/id").asText();
    second.call("POST", "events/" + sos + "/ack", "{\"by\":\"Command\"}").is(200);
    first.once("events?type=sos", it -> it.at("/0/acknowledged_by").asText().equals("Command"));
    first.send("{'node':'n1','type':'sos'}").is(202);
    assertThat(second.json("events?type=sos")).hasSize(2);

    members.get(0).close();
    spreadOver(second);
    try (var stream = new Listener(second, "?after=" + sos)) {
      assertThat(stream.first("snapshot").at("/cluster/self").asText())
          .isEqualTo(addresses.get(1).toString());
      Client.patiently().until(() -> stream.events("sos").toString().contains("\"n1\""));
    }
    for (String type : List.of("joined", "zone-enter")) {
      assertThat(second.json("events?type=" + type).findValuesAsText("node"))
          .as(type)
          .containsExactlyInAnyOrderElementsOf(NODES);
    }
    assertThat(second.get("history").is(200).header(MISSING))
        .isEqualTo(addresses.get(0).toString());
    assertThat(second.get("/metrics").text()).contains("swarmloc_cluster_island 0");
  }
}
