package org.swarmloc.cli.map;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A warehouse from its bare outline to its reports, in Chromium. */
class WarehouseIT {
  private static final String SITE =
      """
      {"type": "FeatureCollection", "units": "m", "features": [
        {"type": "Feature", "properties": {"kind": "zone", "id": "Dock", "alert": "none"},
         "geometry": {"type": "Polygon", "coordinates": [[[0,0],[30,0],[30,8],[0,8],[0,0]]]}}]}
      """;

  @TempDir private Path folder;
  @AutoClose private Server server;
  @AutoClose private Browser browser;

  @Test
  void aLeadSetsItUpFindsAPalletAndReadsTheReports() throws Exception {
    server = new Server(folder, SITE);
    browser = new Browser();
    browser.open(server.page());
    browser.enter("#token", Server.ADMIN_TOKEN);
    browser.awaitText("#connection", "Connected");

    drawARackAndAddARule();
    fillTheRegister();
    findThePallet();
    haveANearMiss();
    readTheReports();

    assertThat(browser.errors()).isEmpty();
  }

  private void drawARackAndAddARule() {
    browser.click("#modes [data-mode=setup]");
    browser.click("[data-tool=rack]");
    for (String[] corner : new String[][] {{"0", "12"}, {"30", "13"}}) {
      browser.find("#point-x").clear();
      browser.find("#point-x").sendKeys(corner[0]);
      browser.enter("#point-y", corner[1]);
    }
    browser.enter("[name=Bays]", "10");
    browser.enter("[name='Shelves at, m']", "0, 2, 4");
    browser.click("#add-rule [value=proximity]");
    browser.enter("[name='Within, m']", "2.5");
    browser.click("#save");
    browser.awaitText("#setup-footer", "Saved, and in force");
    assertThat(server.get("site").toString()).contains("\"levels\":[0,2,4]", "\"within\":2.5");
    browser.click("#modes [data-mode=live]");
  }

  private void fillTheRegister() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("stock.csv"),
            "id;name;kind;height;Order\nt1;Forklift;vehicle;;\np1;Pallet 1;asset;3;SO-1\np2;Pallet 2;asset;;SO-2\n");
    browser.click("#open-register");
    browser.find("#register-file").sendKeys(file.toString());
    browser.click("[aria-label='Edit p1']");
    browser.enter("#entry-attributes input:nth-child(2)", "SO-4471");
    browser.awaitText("#register-rows", "Order: SO-4471");
    browser.click("[aria-label='Edit p2']");
    browser.click("#entry-delete");
    browser.click("#entry-save");
    browser.awaitText("#register-count", "2 of 2");
    browser.click("#register-add");
    browser.find("#entry-id").sendKeys("w1");
    browser.enter("#entry-name", "Wanda");
    browser.awaitText("#register-rows", "Wanda");
    browser.enter("#register-search", "4471");
    browser.awaitText("#register-count", "1 of 3");
    browser.click("#register [aria-label=Close]");
  }

  private void findThePallet() {
    server.call(
        "POST",
        "measurements",
        "{\"node\":\"p1\",\"type\":\"fix\",\"x\":10.5,\"y\":12.5,\"z\":3,\"sigma\":0.1}");
    browser.enter("#search", "so-4471");
    browser.awaitText("#teams", "Pallet 1", "rack R1, bay 4");
    browser.click("#teams [data-node=p1]");
    browser.awaitText("#node", "Rack R1, bay 4", "% sure", "Last moved", "SO-4471");
    browser.click("#node [aria-label=Close]");
  }

  private void haveANearMiss() {
    var x = new AtomicInteger();
    browser.eventually(
        () -> {
          server.fix("t1", 2 + Math.min(10, 0.2 * x.getAndIncrement()), 4);
          server.fix("w1", 13, 4);
          assertThat(browser.text("#alert-list")).contains("Too close", "Forklift and Wanda");
        });
    assertThat(server.get("events?type=proximity")).hasSize(1);
  }

  private void readTheReports() {
    browser.click("#open-reports");
    browser.click("#report-name [value=dwell]");
    browser.click("#report-show");
    browser.awaitText("#report-result", "Forklift Dock 1");
    browser.click("#report-name [value=travel]");
    browser.click("#report-who [value*=vehicle]");
    browser.click("#report-show");
    browser.awaitText("#report-note", "1 row");
    String file = browser.find("#report-file").getDomProperty("href");
    assertThat(server.call("GET", file.substring(file.indexOf("reports/")), ""))
        .matches("node,name,kind,distance,moving,tracked\nt1,Forklift,vehicle,[1-9].*\n");
    browser.click("#reports [aria-label=Close]");

    for (String picture : List.of("heat", "paths")) {
      browser.click("#open-reports");
      browser.click("#report-name [value=" + picture + "]");
      browser.click("#report-show");
      browser.awaitText("#report-key", picture.equals("heat") ? "Heat map" : "Paths", "Vehicles");
    }
    browser.click("#report-key button");
    browser.awaitBlank("#report-key");
  }
}
