package org.swarmloc.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.swarmloc.gateway.Client.patiently;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Scanner;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.devices.decoding.Formats;
import org.swarmloc.devices.mqtt.BrokerAddress;
import org.swarmloc.devices.mqtt.MqttConnection;
import org.swarmloc.devices.mqtt.MqttMessage;
import org.swarmloc.devices.transport.DeviceSpec;
import org.swarmloc.gateway.devices.DeviceSettings;
import org.swarmloc.gateway.outputs.MqttBroker;
import org.swarmloc.gateway.outputs.tak.Tak;
import org.swarmloc.runtime.cluster.ClusterSettings;
import org.swarmloc.runtime.cluster.HostPort;
import org.swarmloc.runtime.live.LiveSettings;

/** Real members, Mosquitto, and a stream as a TAK server takes it. */
@Timeout(240)
class OutputsIT {
  @TempDir private Path folder;
  private final Deque<AutoCloseable> running = new ArrayDeque<>();

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable part : running) {
      part.close();
    }
  }

  private static int freePort() throws IOException {
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return free.getLocalPort();
    }
  }

  private Gateway start(GatewaySettings settings) {
    Gateway gateway = Gateway.start(settings);
    running.push(gateway);
    return gateway;
  }

  private Process mosquitto(int port) throws IOException {
    Path settings = folder.resolve("mosquitto.conf");
    Files.writeString(settings, "listener " + port + " 127.0.0.1\nallow_anonymous true\n");
    Process broker =
        new ProcessBuilder("/usr/sbin/mosquitto", "-c", settings.toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    running.add(() -> broker.destroyForcibly().waitFor());
    return broker;
  }

  /** Each message is a line: its topic, whether the broker had kept it, and its text. */
  private List<String> subscribe(String url, String filter) throws InterruptedException {
    List<String> heard = new CopyOnWriteArrayList<>();
    var subscribed = new CountDownLatch(1);
    var listener =
        new MqttConnection.Listener() {
          @Override
          public void connected() {
            subscribed.countDown();
          }

          @Override
          public void failed(String cause) {}

          @Override
          public void received(MqttMessage it) {
            heard.add(
                it.topic() + (it.retained() ? " kept " : " ") + new String(it.payload(), UTF_8));
          }
        };
    running.push(new MqttConnection(BrokerAddress.parse("test", url), List.of(filter), listener));
    subscribed.await();
    return heard;
  }

  private static void awaitLine(List<String> heard, String pattern) {
    patiently().untilAsserted(() -> assertThat(heard).anyMatch(it -> it.matches(pattern)));
  }

  private Gateway member(String url, int port, List<HostPort> seeds) {
    return start(
        GatewaySettings.in(folder.resolve("m" + port))
            .withLive(LiveSettings.DEFAULTS.withCluster(ClusterSettings.onLoopback(port, seeds)))
            .withOutputs(List.of(MqttBroker.parse("test", url + "/yard?every=0.2"))));
  }

  @Test
  void twoMembersPublishAsOneThroughARestartOfTheBrokerAndTheLossOfEither() throws Exception {
    int port = freePort();
    String url = "mqtt://127.0.0.1:" + port;
    Process broker = mosquitto(port);
    List<String> heard = subscribe(url, "yard/#");
    int seed = freePort();
    Gateway first = member(url, seed, List.of());
    var one = new Client(first.url());
    one.place("a/#+ é", 3, 4);
    awaitLine(heard, "yard/events/joined .*");
    Gateway second = member(url, freePort(), List.of(new HostPort(HostPort.LOOPBACK, seed)));
    var two = new Client(second.url());
    two.send("{'node':'a/#+ é','type':'sos'}").is(202);
    awaitLine(heard, "yard/events/sos .*\"node\":\"a/#\\+ é\".*");
    one.send("{'node':'b','type':'sos'}").is(202);
    awaitLine(heard, "yard/events/sos .*\"node\":\"b\".*");
    one.send("{'node':'a/#+ é','type':'leave'}").is(202);
    awaitLine(heard, "yard/events/left .*");
    for (Client member : List.of(one, two)) {
      patiently().until(() -> member.get("/metrics").text().matches("(?s).*backlog\\{\\S*} 0.*"));
    }
    assertThat(heard.stream().filter(it -> it.startsWith("yard/events"))).doesNotHaveDuplicates();

    broker.destroyForcibly().waitFor();
    two.once("status", it -> it.at("/faults/0/id").asText().equals("mqtt"));
    one.send("{'node':'c','type':'sos'}").is(202);
    first.close();
    assertThat(two.get("/metrics").text()).containsPattern("backlog\\{\\S*} [1-9]");
    mosquitto(port);
    patiently().until(() -> two.get("/metrics").text().matches("(?s).*backlog\\{\\S*} 0.*"));
    String gone = "yard/nodes/a%2F%23%2B%20%C3%A9 KEPT.*\"status\":\"gone\".*\"x\":3.*";
    awaitLine(subscribe(url, "yard/nodes/+"), gone.replace("KEPT", "(kept )?"));
    awaitLine(subscribe(url, "yard/nodes/+"), gone.replace("KEPT", "kept "));
  }

  @Test
  void withNoOriginTakGetsCallsAloneAndAgainAfterAReconnection() throws Exception {
    try (var tak = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      tak.setSoTimeout(60_000);
      Tak output = Tak.parse("test", "tcp://127.0.0.1:" + tak.getLocalPort() + "?uid=mine");
      var client = new Client(start(GatewaySettings.in(folder).withOutputs(List.of(output))).url());
      client.place("n", 3, 4);
      client.once("status", it -> it.toString().contains("until the site has an origin"));
      try (var omlox = new Listener(client, client.uri("/v2/ws/socket"))) {
        omlox.say("{'event':'subscribe','topic':'location_updates','params':{'crs':'EPSG:4326'}}");
        patiently().until(() -> omlox.messages().toString().contains("the site has no origin"));
      }
      client.send("{'node':'n','type':'sos'}").is(202);
      for (int connection = 0; connection < 2; connection++) {
        try (Socket socket = tak.accept()) {
          socket.setSoTimeout(60_000);
          assertThat(
                  new Scanner(socket.getInputStream(), UTF_8)
                      .findWithinHorizon("(?s)(?<=</event>).*?</event>", 0))
              .startsWith("<?xml")
              .contains("uid=\"mine.n-9-1-1\"", "lat=\"0\" lon=\"0\"", "Position unknown");
        }
      }
    }
  }

  @Test
  void anOrderIsKeptOnItsNodesTopicAtBothBrokersUntilItIsConfirmed() throws Exception {
    int port = freePort();
    String url = "mqtt://127.0.0.1:" + port;
    mosquitto(port);
    var plain =
        GatewaySettings.in(folder.resolve("data"))
            .withOutputs(List.of(MqttBroker.parse("test", url + "/yard?every=0.2")));
    var devices =
        new DeviceSettings(
            Formats.standard(),
            List.of(DeviceSpec.parse("owntracks@broker", Formats.standard())),
            0);
    var client =
        new Client(
            start(
                    new GatewaySettings(
                        plain.listen(),
                        plain.storage(),
                        plain.site(),
                        plain.filter(),
                        plain.live(),
                        plain.alerts(),
                        plain.radio(),
                        plain.outdoors(),
                        devices,
                        plain.outputs(),
                        plain.demo()))
                .url());
    client.call("PATCH", "register/a%2Fb", "{\"kind\":\"person\"}").is(200);
    String id =
        client.call("POST", "orders", "{\"type\":\"check-in\"}").is(201).json().get("id").asText();

    List<String> outside = subscribe(url, "yard/orders/#");
    List<String> embedded =
        subscribe(
            "mqtt://127.0.0.1:" + client.json("devices").get("mqtt_port"), "swarmloc/orders/a%2Fb");
    awaitLine(outside, "yard/orders/a%2Fb .*" + id + ".*");
    awaitLine(embedded, "swarmloc/orders/a%2Fb .*" + id + ".*");

    client.send("{'node':'a/b','type':'confirm','order':'" + id + "'}").is(202);
    awaitLine(outside, "yard/orders/a%2Fb \\[]");
    awaitLine(embedded, "swarmloc/orders/a%2Fb \\[]");
  }
}
