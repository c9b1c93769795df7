package org.swarmloc.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.access.Tokens;

/** Devices that post their own formats. */
class DevicesTest extends SharedServer {
  private static Client admin;

  @BeforeAll
  static void start(@TempDir Path data) {
    Tokens tokens =
        Tokens.NONE
            .with(Role.ADMIN, "a", "admin")
            .with(Role.SEND, "s", "s+end")
            .with(Role.VIEW, "v", "view");
    start(
        GatewaySettings.in(data)
            .withSite(SampleSites.withZone("hot"))
            .withListen(ListenSettings.loopback(0).withTokens(tokens)));
    admin = client.as("admin");
  }

  private static JsonNode device(String node) {
    return admin
        .json("devices")
        .get("devices")
        .valueStream()
        .filter(it -> it.at("/nodes/0").asText().equals(node))
        .findFirst()
        .orElseThrow();
  }

  private static Client basic(String password) {
    return client.with(
        "Authorization",
        "Basic " + Base64.getEncoder().encodeToString(("me:" + password).getBytes(UTF_8)));
  }

  @Test
  void anAppMayGiveItsTokenInTheUrlOrAsAPasswordButOnlyToSend() {
    String report = "/ingest/osmand?id=t1&lat=50.001&lon=10&batt=5&wifi=a,-50&wifi=b,-60";
    client.get(report).is(401);
    client.get(report + "&token=guess").isProblem(401, "not one of this server's");
    client.get(report + "&token=view").is(403);
    basic("guess").get(report).is(401);
    basic("s+end").with("Sec-Fetch-Site", "cross-site").get(report).isProblem(403, "another site");
    client.get(report + "&token=s+end").is(200);
    client.call("POST", report + "&token=s%2Bend", "").is(200);
    basic("s+end").get(report).is(200);
    assertThat(device("t1").get("measurements").asInt()).isEqualTo(12);

    basic("admin").get("nodes").is(401);
    client.get("nodes?token=admin").is(400);
    client.as("s+end").get("devices").is(403);
  }

  @Test
  void eachAppGetsTheAnswerThatItExpects() {
    String location =
        "{\"_type\":\"location\",\"lat\":50.001,\"lon\":10,\"tst\":%d}"
            .formatted((long) gateway.now());
    Client phone = admin.with("X-Limit-U", "crew").with("X-Limit-D", "p1");
    for (String body : List.of(location, "", "{\"_type\":\"encrypted\"}")) {
      assertThat(phone.call("POST", "/ingest/owntracks", body).is(200).text()).isEqualTo("[]\n");
    }
    assertThat(admin.once("nodes/crew-p1", it -> it.has("y")).get("y").asDouble())
        .isCloseTo(111.2, within(0.5));
    assertThat(device("crew-p1").get("state").asText()).isEqualTo("live");
    assertThat(device("crew-p1").at("/last_error/detail").asText()).contains("encryption key");

    String batch =
        "{\"deviceId\":\"s1\",\"payload\":[{\"name\":\"barometer\",\"time\":%.0f,\"values\":{\"pressure\":%d}}]}";
    admin
        .call(
            "POST",
            "/ingest/sensor-logger",
            String.format(Locale.ROOT, batch, gateway.now() * 1e9, 990))
        .is(200);
    String wrong = String.format(Locale.ROOT, batch, gateway.now() * 1e9, 99);
    assertThat(admin.call("POST", "/ingest/sensor-logger", wrong).is(499).text())
        .contains("hpa is 99");
    admin.call("POST", "/ingest/sensor-logger?axes=mac", wrong).isProblem(400, "android, ios");

    admin.call("POST", "/ingest/osmand", "id=form&lat=50.001&lon=10&alarm=sos").is(200);
    assertThat(admin.json("events?type=sos").at("/0/node").asText()).isEqualTo("form");
    admin.get("/ingest/osmand?id=lost&lat=0&lon=0").is(200);
    admin.get("/ingest/osmand?lat=50&lon=10").isProblem(400, "id is missing");
    admin.call("POST", "/ingest/fax", "").isProblem(404, "dwm1001, dwm3001");
  }

  @Test
  void reportedAnchorsFillInTheSiteBeforeTheirRangesAreUsed() {
    String line =
        "DIST,3,AN0,00B0,%s,0.00,0.00,5.00,AN1,00B1,28.00,0.00,0.00,6.40,AN2,00B2,20.00,10.00,0.00,6.71\n";
    Consumer<String> report =
        x -> admin.call("POST", "/ingest/dwm1001?node=tag", line.formatted(x)).is(202);
    report.accept("20.00");
    report.accept("20.00");
    admin.once(
        "nodes/tag",
        it -> Math.hypot(it.path("x").asDouble() - 23, it.path("y").asDouble() - 4) < 0.5);
    admin.get("nodes/00B0").is(404);

    report.accept("2.00");
    report.accept("2.00");
    assertThat(admin.json("site").at("/features/3/geometry/coordinates"))
        .hasToString("[20.0,0.0,0.0]");
    report.accept("2.00");
    assertThat(admin.json("site").at("/features/3/geometry/coordinates"))
        .hasToString("[2.0,0.0,0.0]");
  }

  /** As Traccar Client empties its queue: the oldest first, with no current fix before them. */
  @Test
  void aBacklogFromAPhoneThatIsNotKnownYetIsHistoryAndItsDeviceSaysSo() {
    double now = gateway.now();
    String fix = "/ingest/osmand?id=queued&accuracy=0.3&lon=10.000028&lat=50.000018&timestamp=";
    for (int minutes = 60; minutes > 0; minutes--) {
      admin.call("POST", fix + Math.round(now - 60 * minutes), "").is(200);
    }
    admin.once("nodes/queued/track?from=0", it -> it.size() >= 60);
    assertThat(admin.json("events?node=queued")).isEmpty();
    assertThat(device("queued").at("/last_error/detail").asText()).contains("not to the map");
  }

  /** It crosses the zone again and again, a fix every half minute, and is now 50 m north of it. */
  @Test
  void anHoursBacklogFillsTheHistoryAndRaisesNoZoneEvent() {
    double now = gateway.now();
    String fix = "/ingest/osmand?id=late&accuracy=0.3&lon=10.000028&lat=%.7f&timestamp=%.0f";
    admin.get(String.format(Locale.ROOT, fix, 50.00045, now * 1000)).is(200);
    for (int i = 0; i < 120; i++) {
      double lat = i / 10 % 2 == 0 ? 50.000018 : 50.00009;
      admin.call("POST", String.format(Locale.ROOT, fix, lat, now - 3600 + 30 * i), "").is(200);
    }
    String past = String.format(Locale.ROOT, "nodes/late/track?to=%.0f", now - 20);
    JsonNode track = admin.once(past, it -> it.size() >= 120);
    assertThat(track.get(0).get("time").asDouble()).isCloseTo(now - 3600, within(1.5));
    assertThat(track.valueStream().filter(it -> it.get("y").asDouble() < 4).count())
        .isBetween(45L, 65L);
    assertThat(admin.json("nodes/late").get("y").asDouble()).isCloseTo(50, within(1.0));

    // The same fix, when it is current, does raise the event.
    Client.patiently()
        .until(
            () -> {
              admin
                  .get(
                      String.format(
                          Locale.ROOT,
                          fix.replace("late", "prompt"),
                          50.000018,
                          gateway.now() * 1000))
                  .is(200);
              return !admin.json("events?type=zone-enter").isEmpty();
            });
    assertThat(
            admin
                .json("events")
                .valueStream()
                .filter(it -> it.get("type").asText().startsWith("zone")))
        .allMatch(it -> it.get("node").asText().equals("prompt"));
  }
}
