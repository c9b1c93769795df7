package org.swarmloc.cli.map;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** What a commander sees and does, in Chromium against a real server. */
class LiveMapIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";
  private static final String SITE =
      """
      {"type": "FeatureCollection", "units": "m",
       "nodes": {"*": {"kind": "robot"},
                 "caller": {"name": "Nozzle", "team": "Engine 1"},
                 "marked": {"name": "%1$s", "team": "%1$s"}},
       "features": [
        {"type": "Feature", "properties": {"kind": "room", "id": "Hall"},
         "geometry": {"type": "Polygon", "coordinates": [[[0,0],[20,0],[20,10],[0,10],[0,0]]]}},
        {"type": "Feature", "properties": {"kind": "room", "id": "%1$s"},
         "geometry": {"type": "Polygon", "coordinates": [[[20,0],[30,0],[30,10],[20,10],[20,0]]]}}]}
      """
          .formatted(MARKUP);

  @AutoClose private static Server server;
  @AutoClose private static Cable cable;
  @AutoClose private static Browser browser;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    server = new Server(folder, SITE);
    cable = new Cable(server.page());
    browser = new Browser();
    browser.open(cable.page());
    browser.enter("#token", Server.ADMIN_TOKEN);
    browser.awaitText("#connection", "Connected");
  }

  @BeforeEach
  void openThePage() throws IOException {
    server.resolveAll();
    browser.open(cable.page());
    browser.awaitText("#connection", "Connected");
  }

  @AfterEach
  void noScriptFailed() throws IOException {
    cable.set(Cable.State.WHOLE);
    assertThat(browser.errors()).isEmpty();
  }

  /** Reports a position until the roster shows it. */
  private static void place(String node, double x, double y, String room) {
    browser.eventually(
        () -> {
          server.fix(node, x, y);
          assertThat(browser.text("[data-node='" + node + "']")).contains("Live", room);
        });
  }

  @Test
  void aNodeMovesOnTheMap() {
    place("walker", 10, 5, "Hall");
    browser.click("[data-node=walker]");
    browser.awaitText("#node", "x 10.0, y 5.0", "Fix");
    browser.click("#node [aria-label=Close]");

    browser.eventually(
        () -> {
          server.fix("walker", 15, 5);
          // The middle of the map is the middle of the plan, and only a marker there can be tapped.
          browser.onMap(0, 0).click().perform();
          assertThat(browser.text("#node")).contains("walker", "x 15.0, y 5.0");
        });
  }

  @Test
  void aGroupThatNothingPlacesIsShownApartFromThePlan() {
    String ranges =
        """
        node,type,peer,range
        g1,range,g2,3
        g1,range,g3,4
        g2,range,g3,5
        """;
    browser.eventually(
        () -> {
          server.call("POST", "measurements", ranges);
          assertThat(browser.text("[data-node=g3]")).contains("not on the plan");
        });
    assertThat(server.get("nodes/g3").path("frame").asText()).startsWith("relative:g");
    assertThat(server.get("nodes/g3").has("room")).isFalse();
    assertThat(server.get("rollcall").get("unlocated").toString()).contains("g3");
    browser.click("[data-node=g3]");
    browser.awaitText("#floors [aria-pressed=true]", "Relative group g");
    browser.eventually(
        () -> assertThat(server.get("nodes/g3/track").findValues("frame")).isNotEmpty());
  }

  @Test
  void aBlockedLinkIsNamed() {
    browser.eventually(
        () -> {
          server.fix("near", 2, 2);
          server.fix("far", 8, 2);
          server.call(
              "POST",
              "measurements",
              "node,type,peer,range,rss,first_path\nnear,range,far,6.2,-80,-95\n");
          browser.click("[data-node=near]");
          assertThat(browser.text("[data-fact='Blocked links']")).isEqualTo("far");
        });
  }

  @Test
  void anSosStaysThroughAReloadUntilItIsAcknowledged() {
    place("caller", 4, 8, "Hall");
    server.sos("caller");
    browser.awaitText("#sos", "SOS", "Nozzle", "Hall");
    browser.open(cable.page());
    browser.awaitText("#sos", "Nozzle");
    assertThat(browser.title()).startsWith("SOS: Nozzle");

    browser.click("#sos .show");
    browser.awaitText("#node", "Nozzle", "x 4.0, y 8.0");
    browser.onMap(0, 0).perform();
    browser.awaitText("#cursor", "x 4.0", "y 8.0");

    browser.click("#sos .acknowledge");
    browser.awaitBlank("#sos");
    browser.awaitText("[data-node=caller]", "SOS ✓");
    assertThat(server.get("events?type=sos&node=caller").at("/0/acknowledged").asBoolean())
        .isTrue();

    browser.open(cable.page());
    browser.awaitText("#answered", "Nozzle", "Hall");
    browser.click("#answered .resolve");
    assertThat(server.get("events?type=sos&node=caller").at("/0/resolved").asBoolean()).isFalse();
    browser.eventually(
        () -> {
          browser.findAll("#answered .resolve").forEach(WebElement::click);
          assertThat(browser.text("#answered")).isEmpty();
        });
    assertThat(server.get("events?type=sos&node=caller").at("/0/resolved").asBoolean()).isTrue();
  }

  @Test
  void anSosWithNoPositionSaysWhyAndIsAnsweredByKeyboard() {
    server.sos("unplaced");
    browser.awaitText("#sos", "unplaced", "No position");
    browser.press("s");
    browser.eventually(
        () ->
            browser.awaitText(
                "#node .reason", server.get("nodes/unplaced").get("reason").asText()));
    browser.press("a", Keys.ENTER);
    browser.awaitBlank("#sos");
  }

  @Test
  void blockedSoundIsOfferedAndANewAlertEndsASilence() throws IOException {
    try (var untouched = new Browser()) {
      server.sos("first");
      untouched.open(cable.page());
      // Signing in is a gesture, so the cookie comes from the other browser.
      untouched.borrowCookies(browser);
      untouched.open(cable.page());
      untouched.awaitText("#sos", "first");
      untouched.click("#enable-sound");
      untouched.awaitBlank("#enable-sound");
      untouched.click("#silence");
      untouched.awaitText("#silence", "Silenced");
      server.sos("second");
      untouched.awaitText("#sos", "second");
      assertThat(untouched.text("#silence")).isEqualTo("Silence 1 min");
    }
  }

  @Test
  void markupInNamesStaysText() {
    place(MARKUP, 25, 2, MARKUP);
    place("marked", 25, 8, MARKUP);
    server.sos(MARKUP);
    browser.awaitText("#sos", MARKUP);
    browser.awaitText("#log", MARKUP);
    browser.click("#sos .show");
    browser.awaitText("#node", MARKUP, "Fix");
    browser.click("[data-tab=rollcall]");
    browser.awaitText("#rollcall", MARKUP);
    browser.click("#modes [data-mode=setup]");
    browser.awaitText("#shapes", MARKUP);
    assertThat(browser.findAll("img[src=x], [onerror]")).isEmpty();
  }

  @Test
  void aPhoneThatIsGivenThePanelsUrlAppearsInItsList() throws Exception {
    browser.click("#open-devices");
    browser.awaitText("#devices", "None yet", "listens on loopback");
    browser.eventually(() -> browser.find("#phone-token").sendKeys(Server.ADMIN_TOKEN));
    browser.eventually(() -> browser.find("#phone-name").sendKeys("<img src=x>"));
    browser.awaitText("#phone-settings", "/ingest/osmand?node=%3Cimg", "%3E&token=a-token");
    browser.click("#copy-url");
    browser.awaitText("#phone-message", "Copied");
    browser.click("#show-qr");
    browser.eventually(
        () ->
            assertThat(browser.find("#phone-qr").getDomProperty("naturalWidth")).isNotEqualTo("0"));
    URI shown = URI.create(browser.text("#phone-settings dd"));
    String url = server.page() + shown.getRawPath().substring(1) + "?" + shown.getRawQuery();
    // The site has no origin, so only the scan is of use.
    var report =
        HttpRequest.newBuilder(URI.create(url + "&id=1&wifi=ap,-50&lat=50&lon=10")).build();
    var phone = HttpClient.newHttpClient();
    phone.send(
        HttpRequest.newBuilder(URI.create(url + "-mistyped")).build(),
        HttpResponse.BodyHandlers.discarding());
    browser.awaitText("#refused-list", "Refused", "<img src", "not one of this server's");
    browser.eventually(
        () -> {
          phone.sendAsync(report, HttpResponse.BodyHandlers.discarding()).join();
          assertThat(browser.text("#device-list"))
              .contains("Live", "<img src=x>", "/s", "Last error", "origin");
        });
    assertThat(browser.findAll("img[src=x], [onerror]")).isEmpty();
  }

  @Test
  void theBannerComesAndGoesAndNoAlertIsMissed() throws IOException {
    place("witness", 2, 2, "Hall");
    cable.set(Cable.State.CUT);
    browser.awaitText("#offline", "Connection lost");
    assertThat(browser.text("[data-node=witness]")).doesNotContain("Live");
    browser.click("[data-tab=rollcall]");
    browser.awaitText("#rollcall", "Not live", "Hall", "witness");
    server.sos("unheard");

    cable.set(Cable.State.WHOLE);
    browser.awaitBlank("#offline");
    browser.awaitText("#sos", "unheard");

    cable.set(Cable.State.DEAF);
    browser.awaitText("#offline", "No word from the server");
    cable.set(Cable.State.WHOLE);
    browser.awaitBlank("#offline");
  }

  @Test
  void anAlertStaysIfItsAcknowledgementDoesNotArrive() throws IOException {
    server.sos("waiting");
    browser.awaitText("#sos", "waiting");
    cable.set(Cable.State.CUT);
    browser.awaitText("#offline", "Connection lost");
    browser.click("#sos .acknowledge");
    browser.awaitText("#notice", "Not acknowledged");
    assertThat(browser.text("#sos")).contains("waiting");
  }

  @Test
  void historyShowsThePastWhileAlertsStayLive() {
    place("=1+1", 6, 3, "Hall");
    browser.eventually(() -> assertThat(server.get("nodes/%3D1%2B1/track")).isNotEmpty());
    browser.click("#modes [data-mode=history]");
    browser.click("[data-node='=1+1']");
    browser.awaitText("#node", "Tracked", "x 6.0, y 3.0", "Hall");

    server.sos("meanwhile");
    browser.awaitText("#sos", "meanwhile");
    assertThat(browser.text("#stamp")).startsWith("History");
    assertThat(browser.text("#teams")).doesNotContain("meanwhile");

    String track = browser.find("#exports [download='track.csv']").getDomAttribute("href");
    assertThat(server.call("GET", track.substring(track.indexOf("nodes/")), "")).contains("'=1+1");

    browser.find("#slider").sendKeys(Keys.HOME);
    browser.awaitText("#node", "none is stored for this time");
    browser.find("#timeline select").sendKeys("60");
    browser.click("#play");
    browser.awaitText("#node", "x 6.0, y 3.0");
  }
}
