package org.swarmloc.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.gateway.situation.TruePosition;

class OpenApiTest extends SharedServer {
  private static JsonNode document;

  @BeforeAll
  static void start(@TempDir Path data) {
    start(GatewaySettings.in(data).withSite(SampleSites.withZone("hot")).asDemo("test"));
    document = client.json("/openapi.json");
  }

  private static JsonNode resolved(JsonNode part) {
    return part.has("$ref") ? document.requiredAt(part.get("$ref").asText().substring(1)) : part;
  }

  @Test
  void namesExactlyTheRealRoutesAndTheirParameters() {
    List<String> described = new ArrayList<>();
    for (var path : document.get("paths").properties()) {
      for (var operation : path.getValue().properties()) {
        var query = new TreeSet<String>();
        operation
            .getValue()
            .path("parameters")
            .valueStream()
            .map(OpenApiTest::resolved)
            .filter(parameter -> parameter.get("in").asText().equals("query"))
            .forEach(parameter -> query.add(parameter.get("name").asText()));
        String role = operation.getValue().at("/security/0/token/0").asText("none");
        described.add(operation.getKey().toUpperCase(Locale.ROOT) + path.getKey() + query + role);
      }
    }
    assertThat(gateway.endpoints())
        .extracting(it -> it.method() + it.path() + new TreeSet<>(it.query()) + it.role().word())
        .containsExactlyInAnyOrderElementsOf(described);
  }

  @Test
  void everyRealAnswerFitsItsSchemaAndHasNothingElse() {
    client.place("r1", 2, 2);
    client.place("r2", 5, 6);
    client.send(
        "[{'node':'r1','type':'range','peer':'r2','range':5},{'node':'r1','type':'range','peer':'A1','range':2.8},{'node':'r1','type':'sos'},{'node':'r3','type':'join'}]");
    client
        .call(
            "POST",
            "events/" + client.json("events?type=sos").at("/0/id").asText() + "/ack",
            "{\"by\":\"me\"}")
        .is(200);
    client.call("POST", "/ingest/dwm1001?node=r1", "POS,2.00,2.00,1.00,50\nPOS,2").is(202);
    gateway.showTruth(List.of(new TruePosition("r1", 2, 2, 0)));
    client.once("nodes/r1/track", track -> !track.isEmpty());
    assertThat(client.once("links", links -> !links.isEmpty())).hasToString("[[\"r1\",\"r2\"]]");

    client.call("PATCH", "register/r1", "{\"name\":\"Ada\",\"order\":\"7\"}").is(200);
    client.send("{'node':'r1','type':'telemetry','name':'air','value':250}").is(202);
    String order =
        client
            .call("POST", "orders", "{\"type\":\"check-in\",\"nodes\":[\"r1\"]}")
            .json()
            .get("id")
            .asText();
    String code = client.call("POST", "nodes/r1/phone", "").text();
    Client phone =
        client.with(
            "Swarmloc-Phone",
            client.call("POST", "phone/session", code).json().get("token").asText());
    int checked = 0;
    for (var path : document.get("paths").properties()) {
      JsonNode schema = path.getValue().at("/get/responses/200/content/application~1json/schema");
      if (!schema.isMissingNode()) {
        String url = path.getKey().replace("orders/{id}", "orders/" + order).replace("{id}", "r1");
        check(
            path.getKey(),
            phone.json(url.replace("{version}", "1").replace("guidance", "guidance?from=r2")),
            schema);
        checked++;
      }
    }
    assertThat(checked).isGreaterThan(10);
  }

  private static void check(String place, JsonNode value, JsonNode reference) {
    JsonNode schema = resolved(reference);
    if (schema.has("oneOf")) {
      assertThat(schema.get("oneOf")).anySatisfy(option -> check(place, value, option));
      return;
    }
    boolean fits =
        switch (schema.get("type").asText()) {
          case "object" -> value.isObject();
          case "array" -> value.isArray();
          case "string" -> value.isTextual();
          case "integer" -> value.isIntegralNumber();
          case "number" -> value.isNumber();
          case "null" -> value.isNull();
          default -> value.isBoolean();
        };
    assertThat(fits).as("%s is %s, for %s", place, value, schema).isTrue();
    if (schema.has("enum")) {
      assertThat(schema.get("enum")).as(place).contains(value);
    }
    if (value.isArray()) {
      value.forEach(item -> check(place + "[]", item, schema.get("items")));
    }
    schema
        .path("required")
        .forEach(name -> assertThat(value.has(name.asText())).as(place + name).isTrue());
    if (schema.has("properties")) {
      value.forEachEntry(
          (name, member) ->
              check(place + "." + name, member, schema.get("properties").required(name)));
    }
  }
}
