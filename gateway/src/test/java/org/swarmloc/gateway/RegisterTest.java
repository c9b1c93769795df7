package org.swarmloc.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegisterTest extends SharedServer {
  @BeforeAll
  static void start(@TempDir Path data) {
    start(GatewaySettings.in(data).withSite(SampleSites.withZone("hot")));
  }

  private static JsonNode entry(String id) {
    return client
        .json("register")
        .valueStream()
        .filter(it -> it.get("id").asText().equals(id))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void threeHundredNamesLoadAtOnceAndEachBadLineIsNamed() {
    var csv =
        new StringBuilder(
            "ID;Name;Kind;Height;Order No\nx1;Bad;persn;;\nx2;Tall;person;900;\n;Nobody;;;\n");
    IntStream.range(0, 300)
        .forEach(i -> csv.append("p" + i + ";Müller " + i + ";Person;1,5;00" + i + "\n"));

    JsonNode outcome =
        client.call("PUT", "register", csv.append("p7;Again;;;\n").toString()).is(200).json();

    assertThat(outcome.get("added").asInt()).isEqualTo(300);
    assertThat(outcome.findValuesAsText("line")).containsExactly("2", "3", "4", "305");
    assertThat(outcome.findValuesAsText("reason").toString())
        .contains("persn", "height", "earlier row");
    assertThat(entry("p7"))
        .hasToString(
            "{\"id\":\"p7\",\"name\":\"Müller 7\",\"kind\":\"person\",\"height\":1.5,\"attributes\":{\"Order No\":\"007\"}}");
    assertThat(entry("r1").get("name").asText()).isEqualTo("Lead");
    assertThat(client.json("rollcall").get("missing").toString()).contains("\"p299\"");
    client.place("p299", 1, 1);
    assertThat(client.json("rollcall").get("missing").toString()).doesNotContain("\"p299\"");
  }

  @Test
  void anExportRunsNoFormulaAndLoadsBackUnchanged() {
    client
        .ask(
            "PUT",
            "register",
            "[{'id':'=1+1','name':'@SUM(A1), <b>','attributes':{'name':'-x','=a':'two\\nlines'}}]")
        .is(200);
    JsonNode before = client.json("register");

    String csv = client.get("register?format=csv").text();

    assertThat(csv)
        .startsWith("id,name,team,kind,height")
        .contains("'=1+1,\"'@SUM(A1), <b>\"", "attributes.name", ",'=a");
    assertThat(client.call("PUT", "register", csv).json().get("rejected")).isEmpty();
    assertThat(client.json("register")).isEqualTo(before);
  }

  @Test
  void aPatchChangesWhatItNamesAndSearchFindsIt() {
    client.place("pallet", 2, 2);
    client
        .ask(
            "PATCH",
            "register/pallet",
            "{'kind':'asset','team':'Dock','attributes':{'order':'SO-41','lot':'9'}}")
        .is(200);
    client.ask("PATCH", "register/pallet", "{'team':null,'attributes':{'lot':null}}").is(200);

    assertThat(entry("pallet"))
        .hasToString("{\"id\":\"pallet\",\"kind\":\"asset\",\"attributes\":{\"order\":\"SO-41\"}}");
    assertThat(client.json("nodes?q=so-4&kind=asset&zone=hot&room=hall").findValuesAsText("id"))
        .containsExactly("pallet");
    for (String other :
        List.of("q=lot", "zone=cold", "room=attic", "team=Dock", "q=so-4&kind=person")) {
      assertThat(client.json("nodes?" + other)).as(other).isEmpty();
    }
    client.call("DELETE", "register/pallet", "").is(204);
    client.call("DELETE", "register/pallet", "").isProblem(404, "pallet");
  }

  @Test
  void whatIsPastALimitIsRefusedWhole() {
    client
        .ask("PATCH", "register/long", "{'name':'" + "x".repeat(501) + "'}")
        .isProblem(400, "500 characters");
    client.ask("PATCH", "register/r1", "{'id':'r2'}").isProblem(400, "cannot be changed");
    client.ask("PATCH", "register/*", "{}").isProblem(400, "every node");
    client.call("PUT", "register", "name\nAda\n").isProblem(400, "needs the columns id");
    client.call("PUT", "register", "id\n" + "a\n".repeat(20_001)).isProblem(400, "20000 rows");
  }

  @Test
  void aLoadDeletesNoValueAndTakesNoTotalForANode() {
    client.ask("PUT", "register", "[{'id':'r1','name':null,'team':''}]").is(200);
    JsonNode outcome = client.call("PUT", "register", "id,name,height\nr1,,\nTotal,,4.2\n").json();

    assertThat(entry("r1").toString()).contains("Lead", "Engine 1");
    assertThat(outcome.findValuesAsText("line")).containsExactly("3");
    client.call("PUT", "register", "").isProblem(400, "is empty");
  }
}
