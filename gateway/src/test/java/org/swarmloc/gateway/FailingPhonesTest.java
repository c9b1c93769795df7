package org.swarmloc.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.access.Tokens;

/** A phone that is set up wrongly is listed, with the cause. */
class FailingPhonesTest extends SharedServer {
  @BeforeAll
  static void start(@TempDir Path data) {
    Tokens tokens = Tokens.NONE.with(Role.VIEW, "v", "view").with(Role.SEND, "s", "s3cret");
    start(GatewaySettings.in(data).withListen(ListenSettings.loopback(0).withTokens(tokens)));
  }

  private static JsonNode latestRefusal() {
    return client.as("view").json("devices").at("/refused/0");
  }

  private static JsonNode deviceAfter(String format, String body) {
    client.call("POST", "/ingest/" + format + "?token=s3cret&node=n", body.replace('\'', '"'));
    return client
        .as("view")
        .json("devices")
        .get("devices")
        .valueStream()
        .filter(it -> it.get("format").asText().equals(format))
        .findAny()
        .orElseThrow();
  }

  @Test
  void aWrongTokenOrPathIsListedAndNoTokenIsShown() {
    client.get("/ingest/osmand?id=ann&token=s3cre").is(401);
    client.get("/ingest/osmand?id=ann&token=s3cre").is(401);
    assertThat(latestRefusal().toString())
        .contains("127.0.0.1", "ann", "not one of this server's", "\"count\":2");
    client.get("/?id=bo&lat=50&lon=10").is(404);
    assertThat(latestRefusal().toString()).contains("bo", "/ingest/FORMAT");
    client.call("POST", "/pub", "{}").is(404);
    assertThat(latestRefusal().get("path").asText()).isEqualTo("/pub");
    client.as("s3cret").get("/ingest/osmand&token=s3cret").is(404);
    assertThat(latestRefusal().toString()).contains("a ? must come");
    client.get("/ingest/osmand?node=cy?token=s3cret").is(401);
    client.get("/favicon.ico").is(404);
    assertThat(latestRefusal().get("node").asText()).startsWith("cy");
    assertThat(client.as("view").get("devices").text()).doesNotContain("s3cre");
  }

  @Test
  void anotherAppsReportIsNamed() {
    JsonNode device = deviceAfter("owntracks", "{'messageId':1,'payload':[]}");
    assertThat(device.at("/last_error/detail").asText()).contains("/ingest/sensor-logger");
  }

  @Test
  void aPhoneWithNoUsableSensorIsNotWaiting() {
    JsonNode device =
        deviceAfter("sensor-logger", "{'payload':[{'name':'light','time':1,'values':{'lux':3}}]}");
    assertThat(device.get("state").asText()).isNotEqualTo("waiting");
    assertThat(device.at("/last_error/detail").asText()).contains("switch on Location");
  }
}
