package org.swarmloc.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.swarmloc.gateway.Client.patiently;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.access.Tokens;

class IncidentTest extends SharedServer {
  private static GatewaySettings settings;

  @BeforeAll
  static void start(@TempDir Path data) {
    Tokens tokens =
        Tokens.NONE
            .with(Role.VIEW, "view", "token-view")
            .with(Role.SEND, "send", "token-send")
            .with(Role.ADMIN, "admin", "token-admin");
    Site site =
        SiteSketch.site(
            """
        'rules':[{'type':'threshold','name':'air','below':100}],
        'nodes':{'ada':{'kind':'person','team':'Red','name':'<Ada>'},'bo':{'kind':'person','team':'Red'},
          'cy':{'kind':'person','team':'Blue'},'tag':{'kind':'asset','team':'Red'}},
        """,
            SiteSketch.box("'kind':'zone','id':'hot','alert':'none','dwell':1", 100, 0, 110, 10));
    settings =
        GatewaySettings.in(data)
            .withSite(site)
            .withListen(ListenSettings.loopback(0).withTokens(tokens));
    start(settings);
  }

  private static Client admin() {
    return client.as("token-admin");
  }

  private static String order(String json) {
    return admin().ask("POST", "orders", json).is(201).json().get("id").asText();
  }

  private static void air(double bar) {
    admin().send("{'node':'bo','type':'telemetry','name':'air','value':" + bar + "}").is(202);
  }

  @Test
  void anOrderIsOfferedUntilItIsConfirmedAndTheLateRaiseOneAlertAcrossARestart() {
    String id = order("{'type':'message','text':'<b>Hold</b>','team':'red','within':3}");
    Client device = client.as("token-send");
    assertThat(device.json("nodes/ada/orders").toString()).contains(id).doesNotContain("\"bo\"");
    device.send("{'node':'ada','type':'confirm','order':'" + id + "'}").is(202);
    device.send("{'node':'cy','type':'confirm','order':'" + id + "'}").isProblem(400, "no order");
    admin().once("events?type=unconfirmed&node=bo", it -> it.toString().contains(id));

    gateway.close();
    start(settings);

    JsonNode kept = admin().json("orders/" + id);
    assertThat(kept.get("confirmed")).hasToString("[\"ada\"]");
    assertThat(kept.get("waiting")).hasToString("[\"bo\"]");
    assertThat(admin().json("nodes/ada/orders").toString()).doesNotContain(id);
    String later = order("{'type':'check-in','nodes':['bo'],'within':1}");
    JsonNode alerts =
        admin().once("events?type=unconfirmed&node=bo", it -> it.toString().contains(later));
    assertThat(alerts.findValuesAsText("order")).containsOnlyOnce(id);
    admin().call("DELETE", "orders/" + id, "").is(200);
    assertThat(admin().json("nodes/bo/orders").toString()).doesNotContain(id);

    Client.Answer report = admin().get("reports/incident").is(200);
    assertThat(report.text())
        .contains("message: &lt;b&gt;Hold&lt;/b&gt;", "&lt;Ada&gt; (ada)", "Has not confirmed")
        .doesNotContain("<b>", "<script", "src=");
    assertThat(report.response().headers().allValues("Content-Security-Policy"))
        .singleElement()
        .asString()
        .contains("unsafe-inline");
  }

  @Test
  void anEvacuationNeedsTheAdminAndASlipOrdersNobody() {
    client.as("token-view").ask("POST", "orders", "{'type':'evacuate'}").isProblem(403, "admin");
    admin().ask("POST", "orders", "{'type':'evacuate','teams':'Red'}").isProblem(400, "teams");
    admin().ask("POST", "orders", "{'type':'check-in','nodes':['adda']}").isProblem(400, "adda");
    admin().ask("POST", "orders", "{'type':'check-in','nodes':[]}").isProblem(400, "at least one");
    admin().ask("POST", "orders", "{'type':'message'}").isProblem(400, "needs a text");

    String id = order("{'type':'evacuate'}");

    assertThat(admin().json("orders/" + id).get("waiting")).hasToString("[\"ada\",\"bo\",\"cy\"]");
    client.as("token-view").call("DELETE", "orders/" + id, "").isProblem(403, "admin");
  }

  @Test
  void aPhoneSpendsItsCodeAndThenSpeaksForItsOwnNodeAlone() {
    String code = admin().call("POST", "nodes/cy/phone", "").is(201).text();
    Client phone =
        client.with(
            "Swarmloc-Phone",
            client.call("POST", "phone/session", code).is(201).json().get("token").asText());
    client.call("POST", "phone/session", code).isProblem(401, "has been used");

    phone.ask("POST", "phone/measurements", "{'node':'cy','type':'sos'}").is(202);
    phone.ask("POST", "phone/measurements", "{'node':'ada','type':'sos'}").isProblem(403, "cy");
    phone
        .ask("POST", "phone/measurements", "{'node':'cy','type':'range','peer':'ada','range':1}")
        .is(403);
    phone.get("nodes").is(401);
    assertThat(admin().json("events?type=sos").findValuesAsText("node")).containsExactly("cy");

    admin().call("DELETE", "nodes/cy/phone", "").is(204);
    phone.get("phone/session").isProblem(401, "not paired");
  }

  @Test
  void airThatWaversAtItsLimitRaisesOneAlertAndAFreshCylinderArmsItAgain() {
    List.of(120, 99, 101, 98, 300, 90).forEach(IncidentTest::air);

    assertThat(admin().json("events?type=threshold").findValuesAsText("value"))
        .containsExactlyInAnyOrder("99.0", "90.0");
    admin().once("nodes/bo", it -> it.at("/telemetry/air/value").asInt() == 90);
    assertThat(admin().json("nodes/bo/telemetry").findValuesAsText("value"))
        .startsWith("120.0")
        .endsWith("90.0");
    assertThat(admin().json("nodes/bo/telemetry?step=1e9")).hasSize(1);
  }

  @Test
  void aNodeHasALimitedNumberOfNames() {
    String rows =
        IntStream.range(0, 33)
            .mapToObj(i -> "{'node':'meter','type':'telemetry','name':'n" + i + "','value':1}")
            .collect(Collectors.joining("\n"));

    assertThat(admin().send(rows).is(202).json().get("rejected").toString())
        .contains("\"index\":32", "limit of 32");
  }

  @Test
  void timeInsideCountsFromAZoneOrAMarkAndAnOverstayRaisesOneAlert() {
    admin().place("out", 0, 0);
    assertThat(admin().json("nodes/out").has("inside_since")).isFalse();
    client.as("token-view").call("PUT", "nodes/out/inside", "").is(204);
    assertThat(admin().json("nodes/out").get("inside_since").asDouble())
        .isCloseTo(gateway.now(), within(60.0));

    patiently().until(() -> admin().place("in", 105, 5).has("inside_since"));

    assertThat(admin().once("events?type=dwell", it -> !it.isEmpty()).findValuesAsText("zone"))
        .containsExactly("hot");
  }

  @Test
  void guidanceGivesDistanceDirectionAndFloors() {
    admin().place("rescuer", 50, 50);
    admin().send("{'node':'down','type':'fix','x':47,'y':54,'floor':2,'sigma':0.05}").is(202);

    JsonNode way = admin().once("nodes/down/guidance?from=rescuer", it -> true);

    assertThat(way.get("distance").asDouble()).isCloseTo(5, within(0.1));
    assertThat(way.get("bearing").asDouble()).isCloseTo(Math.atan2(4, -3), within(0.02));
    assertThat(way.get("floors").asInt()).isEqualTo(2);
    assertThat(way.get("rise").asDouble()).isCloseTo(6, within(1.0));
    admin().get("nodes/tag/guidance?from=rescuer").isProblem(409, "no position");
    admin().get("nodes/down/guidance?from=nobody").isProblem(404, "nobody");
  }
}
