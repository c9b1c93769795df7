package org.swarmloc.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.swarmloc.gateway.Client.patiently;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.gateway.outputs.tak.Tak;
import org.w3c.dom.Element;

/** Stand-ins for other programs, each with the habits that its source shows. */
@Timeout(120)
class StandInsIT {
  @TempDir private Path folder;

  private GatewaySettings settings() {
    return GatewaySettings.in(folder).withSite(SampleSites.withZone("hot"));
  }

  private static Element event(byte[] bytes, int length) throws Exception {
    var parser = DocumentBuilderFactory.newInstance().newDocumentBuilder();
    return parser.parse(new ByteArrayInputStream(bytes, 0, length)).getDocumentElement();
  }

  /** As TAK Server's repeater: the first alert of a uid stands until it is cancelled. */
  private static void readUntilAlertIsAt(double lat, Scanner stream, Map<String, Double> repeated)
      throws Exception {
    while (Math.abs(repeated.getOrDefault("swarmloc.crew-9-1-1", 0.0) - lat) > 5e-5) {
      byte[] bytes = stream.findWithinHorizon("(?s).*?</event>", 0).getBytes(UTF_8);
      Element event = event(bytes, bytes.length);
      var point = (Element) event.getElementsByTagName("point").item(0);
      if (event.getAttribute("type").equals("b-a-o-tbl")) {
        repeated.putIfAbsent(event.getAttribute("uid"), Double.valueOf(point.getAttribute("lat")));
      } else if (event.getAttribute("type").equals("b-a-o-can")) {
        repeated.remove(event.getAttribute("uid"));
      }
    }
  }

  @Test
  void aTraccarCallReachesATakServerWithItsPlaceAndFollowsTheCaller() throws Exception {
    try (var tak = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        var gateway =
            Gateway.start(
                settings()
                    .withOutputs(
                        List.of(Tak.parse("test", "tcp://127.0.0.1:" + tak.getLocalPort()))));
        Socket socket = tak.accept()) {
      socket.setSoTimeout(60_000);
      // As FreeTAKServer: one read of up to 1 KiB must be one whole event, which names the client.
      var first = new byte[1024];
      Element greeting = event(first, socket.getInputStream().read(first));
      assertThat(greeting.getAttribute("uid")).isEqualTo("swarmloc");
      assertThat(greeting.getElementsByTagName("contact").getLength()).isOne();

      var client = new Client(gateway.url());
      String report = "id=crew&accuracy=2&lon=10&lat=";
      client.call("POST", "/ingest/osmand", report + "50.001&alarm=sos&batt=41").is(200);
      assertThat(client.json("events?type=sos").at("/0/y").asDouble())
          .isCloseTo(111.2, within(1.0));
      var stream = new Scanner(socket.getInputStream(), UTF_8);
      Map<String, Double> repeated = new HashMap<>();
      readUntilAlertIsAt(50.001, stream, repeated);
      patiently()
          .until(
              () -> {
                client.call("POST", "/ingest/osmand", report + "50.0012").is(200);
                return client.json("nodes/crew").path("y").asDouble() > 132;
              });
      readUntilAlertIsAt(50.0012, stream, repeated);
    }
  }

  @Test
  void theOmloxClientForGoGetsEveryNodeOfACrowd() {
    try (var gateway = Gateway.start(settings())) {
      var client = new Client(gateway.url());
      String rows =
          IntStream.range(0, 200)
              .mapToObj(i -> "{'node':'" + "é".repeat(100) + i + "','type':'fix','x':30,'y':30}\n")
              .collect(Collectors.joining());
      client.send(rows).is(202);
      client.once("nodes", it -> it.findValues("x").size() >= 200);
      try (var socket = new Listener(client, client.uri("/v2/ws/socket"))) {
        socket.say("{'event':'subscribe','topic':'location_updates'}");
        patiently()
            .until(
                () -> {
                  client.send(rows).is(202);
                  return socket.messages().stream()
                          .filter(it -> it.path("subscription_id").asInt() == 0)
                          .flatMap(it -> it.findValuesAsText("provider_id").stream())
                          .distinct()
                          .count()
                      == 200;
                });
        assertThat(socket.messages())
            .map(JsonNode::toString)
            .allMatch(it -> it.getBytes(UTF_8).length <= 32_768);
      }
    }
  }
}
