package org.swarmloc.cli.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.cli.SelfSigned;

/** The page at its worst moments: silent callers, small screens, a sign-out. All behind TLS. */
class CommandPostIT {
  private static final String LONG_NAME = "Ladder 12 search and rescue";
  private static final String SITE =
      """
      {"type": "FeatureCollection", "units": "m",
       "nodes": {"*": {"kind": "asset"}, "walker": {"kind": "person"}, "leaver": {"kind": "person"},
                 "waiter": {"kind": "person"}, "named": {"name": "%s"}},
       "features": [
        {"properties": {"kind": "anchor", "id": "A1"}, "geometry": {"type": "Point", "coordinates": [0, 0]}},
        {"properties": {"kind": "room", "id": "Store"},
         "geometry": {"type": "Polygon", "coordinates": [[[0,0],[10,0],[10,10],[0,10],[0,0]]]}},
        {"properties": {"kind": "room", "id": "Boiler"},
         "geometry": {"type": "Polygon", "coordinates": [[[10,0],[40,0],[40,10],[10,10],[10,0]]]}},
        {"properties": {"kind": "zone", "id": "Yard", "alert": "none"},
         "geometry": {"type": "Polygon", "coordinates": [[[0,20],[10,20],[10,30],[0,30],[0,20]]]}}]}
      """
          .formatted(LONG_NAME);

  @TempDir private static Path folder;
  @AutoClose private static Server server;
  @AutoClose private static Browser browser;
  private static HttpClient trusting;

  @BeforeAll
  static void start() throws Exception {
    trusting = SelfSigned.writeInto(folder);
    startServer();
    browser = new Browser();
    signIn();
  }

  private static void startServer() throws Exception {
    server =
        new Server(
            folder, SITE, "--tls", "server.p12", "--tls-password", "password", "--lost-after", "3");
    server.callWith(trusting);
  }

  private static void signIn() {
    browser.open(server.page());
    browser.enter("#token", Server.ADMIN_TOKEN);
    browser.awaitText("#connection", "Connected");
  }

  @BeforeEach
  void openThePage() throws Exception {
    server.resolveAll();
    browser.resize(1440, 900);
    browser.open(server.page());
    browser.awaitText("#connection", "Connected");
  }

  @AfterEach
  void noScriptFailed() {
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void aSilentCallerStaysWhereLastMeasuredEvenAfterACrash() throws Exception {
    // Eastwards at 1.5 m/s, so that a prediction is in the next room within two seconds.
    double now = server.get("status").get("time").asDouble();
    String walk =
        IntStream.rangeClosed(0, 8)
            .mapToObj(
                i -> "%.2f,walker,fix,%.2f,5,0.1\n".formatted(now - 4 + i / 2.0, 2 + 0.75 * i))
            .collect(Collectors.joining());
    server.call("POST", "measurements", "time,node,type,x,y,sigma\n" + walk);
    server.sos("walker");
    browser.awaitText("#sos", "Last known: Store ±0.");
    browser.enter("#search", "store");
    browser.awaitText("[data-node=walker]", "Stale", "Store", "s ago");
    browser.click("[data-node=walker]");
    browser.awaitText("[data-fact=Predicted]", "not measured");
    browser.awaitText("#alert-list", "Contact lost");
    browser.eventually(
        () -> assertThat(server.get("nodes/walker").get("age").asDouble()).isGreaterThan(7));
    browser.click("#modes [data-mode=history]");
    browser.awaitText("#stamp", "History");
    browser.awaitText("#node", "Stale", "Store");

    JsonNode before = server.get("nodes/walker");
    server.close();
    startServer();
    signIn();
    browser.awaitText("#sos", "Last known: Store ±0.");
    JsonNode after = server.get("nodes/walker");
    assertThat(after.get("last_heard").asDouble())
        .isCloseTo(before.get("last_heard").asDouble(), within(0.1));
    assertThat(server.get("rollcall").at("/rooms/0/nodes").toString()).contains("walker");
  }

  @Test
  void historyCountsNobodyWhoHadSignedOffAndSurvivesAReload() {
    browser.eventually(
        () -> {
          server.fix("leaver", 5, 25);
          assertThat(server.get("nodes/leaver/track")).isNotEmpty();
        });
    server.leave("leaver");
    browser.awaitText("[data-node=leaver]", "Signed off", "Yard");
    browser.click("#modes [data-mode=history]");
    browser.awaitText("#stamp", "History");
    browser.awaitText("[data-node=leaver]", "Signed off");
    browser.click("[data-tab=rollcall]");
    browser.awaitText("#rollcall", "Yard");
    assertThat(browser.text("#rollcall")).doesNotContain("leaver");

    String moment = browser.text("#stamp");
    browser.eventually(() -> assertThat(browser.address()).contains("#history"));
    browser.reload();
    browser.awaitText("#stamp", moment);
    browser.setValue("[aria-label=From]", "2999-01-01T00:00:00");
    browser.awaitText("#timeline", "From must be before To");
    assertThat(browser.text("#stamp")).isEqualTo(moment);
  }

  @Test
  void theRollCallOpensItsAssets() {
    String rows =
        IntStream.range(0, 23)
            .mapToObj("pallet%d,fix,20,5,0.1\n"::formatted)
            .collect(Collectors.joining());
    server.call("POST", "measurements", "node,type,x,y,sigma\n" + rows);
    browser.click("[data-tab=rollcall]");
    browser.awaitText("#rollcall", "Show 23 assets");
    browser.click(".assets:not([hidden])");
    browser.awaitText("#rollcall", "pallet22");
  }

  @Test
  void aHeightReachesThePageLiveAndInHistory() {
    browser.eventually(
        () -> {
          server.call(
              "POST",
              "measurements",
              "{'node':'lifted','type':'fix','x':60,'y':5,'z':1.7,'sigma':0.02}");
          browser.find("[data-node=lifted]").click();
          assertThat(browser.text("[data-fact=Height]")).startsWith("1.7 m ±");
          assertThat(server.get("nodes/lifted/track").findValues("cov_zz")).isNotEmpty();
        });
    browser.click("#modes [data-mode=history]");
    browser.awaitText("#stamp", "History");
    browser.awaitText("[data-fact=Height]", "1.7 m ±");
  }

  @Test
  void aPersonIsPutOnStandby() {
    server.fix("waiter", 50, 50);
    browser.click("[data-node=waiter]");
    browser.click("#standby");
    browser.awaitText("#standby[aria-pressed=true]", "standby");
    assertThat(server.get("site").at("/nodes/waiter/standby").asBoolean()).isTrue();
    browser.click("#standby");
    browser.awaitText("#standby[aria-pressed=false]", "standby");
  }

  @Test
  void signingOutEndsEveryTab() {
    server.fix("seen", 50, 50);
    browser.awaitText("#teams", "seen");
    browser.inAnotherTab(
        server.page(),
        () -> {
          browser.click("#open-options");
          browser.click("#sign-out");
          browser.awaitText("#sign-in", "needs a token");
        });
    browser.awaitText("#sign-in", "needs a token");
    assertThat(browser.text("#teams")).isEmpty();

    browser.enter("#token", Server.VIEW_TOKEN);
    browser.click("#modes [data-mode=setup]");
    browser.click("#setup-sign-in");
    browser.enter("#token", "mistyped");
    browser.awaitText("#sign-in-error", "not one of this server's");
    browser.reload();
    browser.awaitText("#connection", "Connected");
    browser.click("#modes [data-mode=setup]");
    browser.click("#setup-sign-in");
    browser.enter("#token", Server.ADMIN_TOKEN);
    browser.awaitText("#tools", "Zone");
  }

  @ParameterizedTest
  @CsvSource({"390, 720", "768, 1024", "1024, 768", "1280, 800"})
  void withTwoCallsOpenNothingIsCutOrCovered(int width, int height) throws Exception {
    browser.resize(width, height);
    server.fix("named", 5, 5);
    server.sos("named");
    server.sos("second");
    browser.awaitText("#sos", LONG_NAME, "second");
    browser.eventually(
        () ->
            assertThat(browser.findAll("#sos li, #header > :not([hidden])"))
                .filteredOn(it -> it.isDisplayed() && it.getRect().getHeight() > 0)
                .allSatisfy(
                    it ->
                        assertThat(browser.showsWhole(it))
                            .as(it.getDomProperty("outerHTML"))
                            .isTrue()));
    browser.eventually(
        () ->
            assertThat(browser.findAll("[data-node=named] .name"))
                .first()
                .satisfies(
                    name ->
                        assertThat(name.getDomProperty("scrollWidth"))
                            .isEqualTo(name.getDomProperty("clientWidth"))));
    browser.click("#modes [data-mode=history]");
    browser.awaitText("#stamp", "History");
    assertThat(browser.find("#map").getRect().getHeight()).isGreaterThan(240);
    browser.click("#modes [data-mode=setup]");
    browser.setValue("#shapes", "0");
    if (width > 600) {
      browser.eventually(
          () -> assertThat(browser.find("[name^=Radio]")).matches(browser::showsWhole));
    }
  }
}
