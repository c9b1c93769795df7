package org.swarmloc.cli.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An incident from an empty site to its report, with a commander's browser and a phone's. */
class IncidentIT {
  private static final String SITE =
      "{\"type\": \"FeatureCollection\", \"units\": \"m\", \"origin\": [10, 50], \"features\": []}";
  private static final String MARKUP = "<b>Bo</b>";

  @TempDir private Path folder;
  @AutoClose private Server server;
  @AutoClose private Browser desk;
  @AutoClose private Browser phone;

  @Test
  void aCommanderRunsItFromStartToEnd() throws Exception {
    server = new Server(folder, SITE);
    desk = new Browser();
    desk.open(server.page());
    desk.enter("#token", Server.ADMIN_TOKEN);
    desk.awaitText("#connection", "Connected");

    loadTheCrew();
    watchAirAndTimeInside();
    guideARescuerUpstairs();
    pairAPhone();
    callForHelpThroughAnOutage();
    evacuate();
    readTheReport();

    assertThat(desk.errors()).isEmpty();
    assertThat(phone.errors()).isEmpty();
  }

  private void send(String row) {
    server.call("POST", "measurements", row.replace('\'', '"'));
  }

  private void loadTheCrew() throws IOException {
    Path crew =
        Files.writeString(
            folder.resolve("crew.csv"),
            "id,name,team,kind\nada,Ada,Red,person\nbo,"
                + MARKUP
                + ",Red,person\ncy,Cy,Red,person\ndi,Di,Red,persn\n");
    desk.click("#open-register");
    desk.find("#register-file").sendKeys(crew.toString());
    desk.awaitText("#register", "3 added", "Line 5: kind is \"persn\"", MARKUP);
    desk.click("#register [aria-label=Close]");
    desk.eventually(
        () -> {
          server.fix("ada", 0, 0);
          send("{'node':'bo','type':'join'}");
          assertThat(desk.text("#teams")).contains("2 of 3 live", "Missing");
        });
  }

  private void watchAirAndTimeInside() {
    desk.click("[data-tab=command]");
    desk.awaitText("#people li", "Cy", "Missing");
    send("{'node':'bo','type':'telemetry','name':'air','value':212.7}");
    desk.click("#people [data-node=bo] .mark");
    desk.awaitText("#people [data-node=bo]", MARKUP, "212 bar", "inside", "Mark out");
  }

  private void guideARescuerUpstairs() {
    assertThat(desk.find("#side-view").isDisplayed()).isFalse();
    send(
        "[{'node':'bo','type':'fix','x':0,'y':8,'floor':2,'sigma':0.1},{'node':'bo','type':'sos'}]");
    desk.awaitText("#sos", MARKUP, "floor 2");
    desk.awaitText("#side-view .calling", "F2", MARKUP);
    desk.click("#sos .show");
    desk.click("#rescuer [value=ada]");
    desk.awaitText("#guidance", "8 m", "to the north", "Up 2 floors");
    desk.awaitText("#node", "212 bar");
    desk.click("#node [aria-label=Close]");
    server.resolveAll();
  }

  private void pairAPhone() throws Exception {
    desk.click("#add-phone");
    desk.enter("#pair-name", "Eve");
    desk.awaitText("#pairing", "For Eve");
    desk.eventually(
        () -> assertThat(desk.find("#pair-qr").getDomProperty("naturalWidth")).isNotEqualTo("0"));
    URI link = URI.create(desk.find("#pair-link").getDomProperty("value"));
    desk.click("#pairing [aria-label=Close]");

    phone = new Browser();
    phone.resize(360, 640);
    // Set first, so that Chromium never asks a location service.
    phone.devTools(
        "Emulation.setGeolocationOverride", "{'latitude':50.0009,'longitude':10,'accuracy':6}");
    String permission = "{'permission':{'name':'geolocation'},'setting':'%s'}";
    phone.devTools("Browser.setPermission", permission.formatted("denied"));
    phone.open(link);
    phone.awaitText("body", "Eve", "Connected", "needs permission");
    assertThat(phone.address()).endsWith("/node");

    phone.devTools("Browser.setPermission", permission.formatted("granted"));
    phone.reload();
    phone.awaitText("#position", "Sending your position");
    phone.eventually(
        () -> assertThat(server.get("nodes/Eve").path("y").asDouble()).isCloseTo(100, within(1.0)));
  }

  private void callForHelpThroughAnOutage() throws Exception {
    assertThat(phone.showsWhole(phone.find("#sos"))).isTrue();
    phone.devTools("Network.enable", "{}");
    phone.devTools("Network.setBlockedURLs", "{'urls':['*/api/*']}");
    phone.click("#sos");
    phone.reload();
    phone.awaitText("body", "SOS not delivered yet", "No connection");
    phone.devTools("Network.setBlockedURLs", "{'urls':[]}");
    phone.awaitText("#sos-state", "SOS delivered");
    desk.awaitText("#sos", "Eve");
    assertThat(server.get("events?type=sos&node=Eve")).hasSize(1);
    server.resolveAll();
  }

  private void evacuate() {
    desk.click("[data-order=evacuate]");
    desk.find("#order-text").sendKeys(MARKUP);
    assertThat(server.get("orders")).as("one step orders nothing").isEmpty();
    desk.eventually(() -> assertThat(desk.find("#send-order").isEnabled()).isTrue());
    desk.click("#send-order");
    desk.awaitText("#orders", "0 of 4 confirmed");
    phone.awaitText("#order", "EVACUATE", MARKUP);
    assertThat(phone.showsWhole(phone.find("#confirm"))).isTrue();
    phone.click("#confirm");
    phone.awaitBlank("#order");
    desk.awaitText("#orders", "1 of 4 confirmed", "Confirmed: Eve", "Waiting: Ada");

    server.call("POST", "orders", "{\"type\":\"check-in\",\"nodes\":[\"cy\"],\"within\":1}");
    desk.awaitText("#alert-list", "Not confirmed: Check in", "Cy");
  }

  private void readTheReport() {
    desk.click("#open-reports");
    desk.open(URI.create(desk.find("#report-file").getDomProperty("href")));
    desk.awaitText(
        "main",
        "Incident report",
        "evacuate: " + MARKUP,
        "not confirmed",
        "Floor 2",
        "People with no position");
    assertThat(desk.findAll("b, script")).isEmpty();
    assertThat(desk.find("dl").getCssValue("display"))
        .as("its own style applies")
        .isNotEqualTo("block");
  }
}
