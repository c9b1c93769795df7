package org.swarmloc.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.swarmloc.gateway.Client.patiently;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayInputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.access.Tokens;
import org.swarmloc.gateway.outputs.Signer;
import org.swarmloc.gateway.outputs.Webhook;
import org.swarmloc.gateway.outputs.tak.Tak;
import org.w3c.dom.Document;

/** One server with a webhook, a TAK client on UDP, and omlox clients. */
@Timeout(120)
class OutputsTest extends SharedServer {
  private static final byte[] KEY = "a key of twenty-four bytes".getBytes(UTF_8);
  private static final List<Post> POSTS = new CopyOnWriteArrayList<>();
  private static volatile int status = 204;
  private static HttpServer hook;
  private static DatagramSocket tak;

  private record Post(String path, Headers headers, String body, int answer) {}

  @BeforeAll
  static void start(@TempDir Path data) throws Exception {
    var loopback = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    tak = new DatagramSocket(loopback);
    tak.setSoTimeout(60_000);
    hook = HttpServer.create(loopback, 0);
    hook.createContext(
        "/",
        call -> {
          String body = new String(call.getRequestBody().readAllBytes(), UTF_8);
          var post =
              new Post(call.getRequestURI().getPath(), call.getRequestHeaders(), body, status);
          POSTS.add(post);
          call.getResponseHeaders().add("Location", "/elsewhere");
          call.sendResponseHeaders(post.answer(), -1);
          call.close();
        });
    hook.start();
    Signer signer = Signer.read(Files.write(data.resolve("key"), Base64.getEncoder().encode(KEY)));
    String url = "http://me:hidden@127.0.0.1:" + hook.getAddress().getPort() + "/hidden";
    Tokens tokens = Tokens.NONE.with(Role.ADMIN, "a", "admin").with(Role.SEND, "s", "send");
    start(
        GatewaySettings.in(data)
            .withSite(SampleSites.withZone("hot"))
            .withListen(ListenSettings.loopback(0).withTokens(tokens))
            .withOutputs(
                List.of(
                    Webhook.parse("test", url, signer),
                    Tak.parse("test", "udp://127.0.0.1:" + tak.getLocalPort() + "?every=0.2"))));
    client = client.as("admin");
  }

  @AfterAll
  static void stopReceivers() {
    hook.stop(0);
    tak.close();
  }

  private static void acknowledge(String node, String type) {
    answer(node, type, "ack");
  }

  private static void answer(String node, String type, String how) {
    String events = "events?type=" + type + "&node=" + Client.segment(node);
    String id = client.once(events, it -> !it.isEmpty()).at("/0/id").asText();
    client.call("POST", "events/" + id + "/" + how, "{}").is(200);
  }

  private static List<Post> callsOf(String node) {
    return POSTS.stream().filter(it -> it.body().contains(node + "\",\"type\":\"sos")).toList();
  }

  @Test
  void aWebhookIsSignedAndTriedAgainUntilItIsTaken() throws Exception {
    status = 307;
    client.send("{'node':'Zoë','type':'sos'}").is(202);
    patiently().until(() -> !callsOf("Zoë").isEmpty());
    client.once("status", it -> it.toString().contains("will be tried again: it answered 307"));
    assertThat(client.get("status").text() + client.get("/metrics").text())
        .contains("swarmloc_output_backlog")
        .doesNotContain("hidden");
    status = 204;
    patiently().until(() -> callsOf("Zoë").stream().anyMatch(it -> it.answer() == 204));
    acknowledge("Zoë", "sos");
    patiently().until(() -> callsOf("Zoë").stream().filter(it -> it.answer() == 204).count() == 2);

    answer("Zoë", "sos", "resolve");
    patiently().until(() -> callsOf("Zoë").stream().filter(it -> it.answer() == 204).count() == 3);
    List<Post> posts = callsOf("Zoë");
    String id = Client.parse(posts.get(0).body()).get("id").asText();
    assertThat(posts.stream().map(it -> it.headers().getFirst("webhook-id")).distinct())
        .containsExactly(id + "_1", id + "_1_ack", id + "_1_resolved");
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(KEY, "HmacSHA256"));
    for (Post post : posts) {
      String time = post.headers().getFirst("webhook-timestamp");
      String signed = post.headers().getFirst("webhook-id") + "." + time + "." + post.body();
      assertThat(post.headers().getFirst("webhook-signature"))
          .isEqualTo(
              "v1," + Base64.getEncoder().encodeToString(mac.doFinal(signed.getBytes(UTF_8))));
      assertThat(Double.parseDouble(time)).isCloseTo(gateway.now(), within(120.0));
      assertThat(post.headers().getFirst("Authorization")).isEqualTo("Basic bWU6aGlkZGVu");
      assertThat(post.path()).isEqualTo("/hidden");
    }
  }

  private record Cot(Document xml) {
    String at(String path) throws Exception {
      return XPathFactory.newInstance().newXPath().evaluate("/event/" + path, xml);
    }

    double number(String path) throws Exception {
      return Double.parseDouble(at(path));
    }
  }

  private static Cot next(String uid, String type) throws Exception {
    while (true) {
      var packet = new DatagramPacket(new byte[65_536], 65_536);
      tak.receive(packet);
      var bytes = new ByteArrayInputStream(packet.getData(), 0, packet.getLength());
      var cot = new Cot(DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(bytes));
      if (cot.at("@uid").equals(uid) && cot.at("@type").startsWith(type)) {
        return cot;
      }
    }
  }

  /** At 50 degrees north, a degree is 111,229 m of latitude and 71,696 m of longitude. */
  @Test
  void takGetsAMarkerAndAnEmergencyThatEndsOnlyWithItsResolution() throws Exception {
    client.place("r1", 71.696, 111.229);
    Cot marker = next("swarmloc.r1", "a-f-G-U-C");
    assertThat(marker.number("point/@lat")).isCloseTo(50.001, within(1e-6));
    assertThat(marker.number("point/@lon")).isCloseTo(10.001, within(1e-6));
    assertThat(marker.number("point/@ce")).isBetween(0.04, 20.0);
    assertThat(marker.at("detail/contact/@callsign")).isEqualTo("Lead");
    assertThat(marker.at("detail/remarks")).isEqualTo("Floor 0, Engine 1");
    assertThat(marker.at("@time")).matches("[\\d-]{10}T[\\d:]{8}\\.\\d{3}Z");
    assertThat(Instant.parse(marker.at("@stale"))).isAfter(Instant.parse(marker.at("@start")));

    client.send("{'node':'r1','type':'sos'}").is(202);
    Cot alert = next("swarmloc.r1-9-1-1", "b-a-o-tbl");
    assertThat(alert.at("detail/link/@uid")).isEqualTo("swarmloc.r1");
    assertThat(alert.at("detail/emergency/@type")).isEqualTo("911 Alert");
    assertThat(alert.number("point/@lat")).isCloseTo(50.001, within(1e-6));
    acknowledge("r1", "sos");
    Instant acknowledged = Instant.now();
    do {
      alert = next("swarmloc.r1-9-1-1", "b-a-o-");
      assertThat(alert.at("@type")).isEqualTo("b-a-o-tbl");
    } while (Instant.parse(alert.at("@time")).isBefore(acknowledged));
    answer("r1", "sos", "resolve");
    assertThat(next("swarmloc.r1-9-1-1", "b-a-o-can").at("detail/emergency/@cancel"))
        .isEqualTo("true");
  }

  @Test
  void aPhonesCallHasThePositionThatCameWithIt() throws Exception {
    client.get("/ingest/osmand?id=phone&lat=50.002&lon=10.003&alarm=sos").is(200);
    assertThat(next("swarmloc.phone-9-1-1", "b-a-o-tbl").number("point/@lat"))
        .isCloseTo(50.002, within(1e-6));
    patiently().until(() -> !callsOf("phone").isEmpty());
    assertThat(Client.parse(callsOf("phone").get(0).body()).get("lon").asDouble())
        .isCloseTo(10.003, within(1e-6));
    client.get("/ingest/osmand?id=phone&lat=50.0026&lon=10.003&alarm=sos").is(200);
    assertThat(client.json("events?type=sos&node=phone").at("/0/lat").asDouble())
        .isCloseTo(50.0026, within(1e-5));
  }

  @Test
  void aCallFromNowhereRingsAndItsNameStaysText() throws Exception {
    String node = "</event>\"&'%s]]>é";
    client
        .call("POST", "measurements", "{\"node\":\"</event>\\\"&'%s]]>é\",\"type\":\"sos\"}")
        .is(202);
    Cot alert = next("swarmloc." + node + "-9-1-1", "b-a-o-tbl");
    assertThat(alert.at("detail/emergency")).isEqualTo(node);
    assertThat(alert.at("detail/remarks")).isEqualTo("Position unknown");
    assertThat(alert.number("point/@ce")).isEqualTo(9_999_999);
  }

  private static JsonNode first(Listener socket, Predicate<JsonNode> condition) {
    return patiently()
        .until(() -> socket.messages().stream().filter(condition).findFirst(), it -> it.isPresent())
        .orElseThrow();
  }

  private static List<JsonNode> payloads(Listener socket, int subscription) {
    return socket.messages().stream()
        .filter(it -> it.path("subscription_id").asInt() == subscription)
        .flatMap(it -> it.path("payload").valueStream())
        .toList();
  }

  @Test
  void anOmloxClientGetsWhatItSubscribesTo() {
    var anyone = new Client(gateway.url());
    anyone.get("/v2/ws/socket").is(401);
    anyone.get("/v2/ws/socket?token=send").is(403);
    try (var socket = new Listener(anyone, anyone.uri("/v2/ws/socket?token=admin"))) {
      String locations = "{'event':'subscribe','topic':'location_updates','params':{%s}}";
      socket.say(locations.formatted("'provider_id':'o1','floor':0.0,'token':'x'"));
      socket.say(locations.formatted("'provider_id':'o1','crs':'EPSG:4326'"));
      socket.say("{'event':'subscribe','topic':'fence_events','params':{'foreign_id':'hot'}}");
      first(socket, it -> it.path("subscription_id").asInt() == 2);
      patiently()
          .until(
              () -> {
                client.place("o1", 1, 3);
                return !payloads(socket, 2).isEmpty() && !payloads(socket, 1).isEmpty();
              });
      acknowledge("o1", "zone-enter");
      patiently()
          .until(
              () -> {
                client.place("o2", 2, 2);
                return payloads(socket, 2).size() > 1;
              });

      assertThat(payloads(socket, 2))
          .extracting(it -> it.get("provider_id").asText() + " " + it.get("event_type").asText())
          .containsExactly("o1 region_entry", "o2 region_entry");
      assertThat(payloads(socket, 0)).allMatch(it -> it.get("provider_id").asText().equals("o1"));
      JsonNode local = payloads(socket, 0).get(0).at("/position/coordinates");
      assertThat(local.get(0).asDouble()).isCloseTo(1, within(0.1));
      assertThat(local.get(1).asDouble()).isCloseTo(3, within(0.1));
      assertThat(payloads(socket, 1).get(0).at("/position/coordinates/1").asDouble())
          .isCloseTo(50 + 3 / 111_229.0, within(1e-6));

      socket.say("{'event':'dance'}");
      socket.say("{'event':'subscribe','topic':'weather'}");
      socket.say(locations.formatted("'crs':'EPSG:3857'"));
      socket.say(locations.formatted("'zone_id':'hot'"));
      socket.say("{'event':'unsubscribe','subscription_id':9}");
      socket.say("{'event':");
      socket.say(" ".repeat(1 << 20));
      socket.say("{'event':'unsubscribe','subscription_id':0}");
      first(socket, it -> it.get("event").asText().equals("unsubscribed"));
      assertThat(socket.messages().stream().filter(it -> it.has("code")))
          .extracting(it -> it.get("code").asInt())
          .containsExactly(10000, 10001, 10002, 10002, 10003, 10005, 10005);
    }
  }
}
