package org.swarmloc.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.swarmloc.gateway.Client.patiently;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.estimators.site.Site;

class WarehouseTest extends SharedServer {
  @BeforeAll
  static void start(@TempDir Path data) {
    Site site =
        SiteSketch.site(
            """
        'rules':[{'type':'proximity','between':['vehicle','person'],'within':3}],
        'nodes':{'truck':{'kind':'vehicle','name':'=Truck'},'near':{'kind':'person'},'above':{'kind':'person'},'pallet':{'kind':'asset'}},
        """,
            SiteSketch.box("'kind':'rack','id':'R1','bays':10,'levels':[0]", 0, 20, 30, 21),
            SiteSketch.box("'kind':'zone','id':'dock','alert':'none'", 0, 0, 10, 10));
    start(GatewaySettings.in(data).withSite(site));
  }

  @Test
  void aForkliftAlertsForThePersonBesideItAndNotForOneAFloorAbove() {
    client.send("{'node':'above','type':'fix','x':5,'y':5,'floor':1,'sigma':0.05}").is(202);
    client.once("nodes/above", it -> it.has("x"));
    patiently()
        .until(
            () -> {
              client.place("truck", 5, 5);
              client.place("near", 7, 5);
              return !client.json("events?type=proximity").isEmpty()
                  && client.json("reports/dwell?node=truck").at("/0/seconds").asDouble() > 0;
            });

    JsonNode alerts = client.json("events?type=proximity");
    assertThat(alerts.findValuesAsText("other")).containsExactly("near");
    assertThat(alerts.at("/0/value").asDouble()).isCloseTo(2, within(0.2));
    assertThat(client.get("reports/dwell?format=csv&kind=vehicle").text())
        .matches("node,zone,visits,seconds,name\ntruck,dock,1,[\\d.]+,'=Truck\n");
    assertThat(client.json("reports/travel?kind=vehicle").at("/0/distance").asDouble()).isZero();
    assertThat(client.get("reports/paths?kind=vehicle&format=csv").text())
        .startsWith("node,stretch,time,x,y,floor\ntruck,1,")
        .endsWith(",5,5,0\n")
        .doesNotContain("near");
    assertThat(client.json("reports/heat?kind=vehicle&cell=10").toString())
        .contains("\"x\":5", "\"y\":5");
  }

  @Test
  void aPalletHasItsSlotAndTheTimeThatItCameThere() {
    client.place("pallet", 7.5, 20.5);

    JsonNode pallet = client.once("nodes/pallet", it -> it.has("moved_at"));

    assertThat(pallet.get("slot").toString()).startsWith("{\"rack\":\"R1\",\"bay\":3,\"level\":1,");
    assertThat(pallet.get("moved_at").asDouble())
        .isCloseTo(pallet.at("/measured/time").asDouble(), within(0.01));
  }

  @Test
  void aQrCodeIsAPicture() {
    assertThat(client.call("POST", "qr", "https://example.org/node#abc").is(200).text())
        .startsWith("<svg")
        .contains("M4 4h1v1h-1z");
    client.call("POST", "qr", "x".repeat(1025)).isProblem(413, "1 KiB");
  }
}
