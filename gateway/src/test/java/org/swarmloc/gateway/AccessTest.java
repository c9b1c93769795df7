package org.swarmloc.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.access.Tokens;

class AccessTest extends SharedServer {

  @BeforeAll
  static void start(@TempDir Path data) {
    Tokens tokens =
        Tokens.NONE
            .with(Role.VIEW, "view", "token-view")
            .with(Role.SEND, "send", "token-send")
            .with(Role.ADMIN, "admin", "token-admin");
    start(GatewaySettings.in(data).withListen(ListenSettings.loopback(0).withTokens(tokens)));
  }

  @Test
  void everyRouteLetsInTheRolesThatOpenApiNamesAndNoOthers() {
    for (var path : client.json("/openapi.json").get("paths").properties()) {
      for (var operation : path.getValue().properties()) {
        String method = operation.getKey().toUpperCase(Locale.ROOT);
        String at = path.getKey().replaceAll("\\{\\w+}", "0");
        JsonNode security = operation.getValue().get("security");
        if (security.isEmpty()) {
          continue;
        }
        client.call(method, at, "").isProblem(401, "needs a token");
        client.as("token-admi").call(method, at, "").isProblem(401, "not one of this server's");
        for (String role : List.of("view", "send", "admin")) {
          boolean allowed =
              role.equals("admin")
                  || List.of(role, "any").contains(security.at("/0/token/0").asText());
          int status = client.as("token-" + role).call(method, at, "").status();
          assertThat(status == 403).as("%s %s as %s", method, at, role).isEqualTo(!allowed);
          assertThat(status).isNotIn(401, 500);
        }
      }
    }
  }

  @Test
  void aBrowserTradesItsTokenForACookieThatOpensTheStream() {
    client.call("POST", "session", "").isProblem(401, "needs a token");
    String cookie =
        client.as("token-view").call("POST", "session", "").is(200).header("Set-Cookie");
    assertThat(cookie).contains("HttpOnly", "SameSite=Strict").doesNotContain("token-view");
    Client browser = client.with("Cookie", "other=1; " + cookie.substring(0, cookie.indexOf(';')));
    try (var stream = new Listener(browser, "")) {
      assertThat(stream.first("snapshot").at("/status/role").asText()).isEqualTo("view");
    }
    browser.call("PUT", "site", "{}").isProblem(403, "admin");
    assertThat(browser.call("DELETE", "session", "").is(204).header("Set-Cookie"))
        .contains("Max-Age=0");
    browser.get("nodes").isProblem(401, "needs a token");
  }

  @Test
  void aTokenOfAnotherRoleGetsNoCookie() {
    assertThat(
            client
                .as("token-send")
                .call("POST", "session?role=view", "")
                .isProblem(403, "view")
                .header("Set-Cookie"))
        .isNull();
  }

  @Test
  void aSessionAndItsEndBothOutlastARestart(@TempDir Path data) {
    var settings =
        GatewaySettings.in(data)
            .withListen(
                ListenSettings.loopback(0).withTokens(Tokens.NONE.with(Role.VIEW, "view", "v")));
    List<String> cookies = new ArrayList<>();
    try (var first = Gateway.start(settings)) {
      var own = new Client(first.url());
      for (int i = 0; i < 2; i++) {
        cookies.add(
            own.as("v")
                .call("POST", "session", "")
                .header("Set-Cookie")
                .replaceAll("^[^=]*|;.*", ""));
      }
      withCookie(own, cookies.get(0)).call("DELETE", "session", "").is(204);
    }
    try (var second = Gateway.start(settings)) {
      var own = new Client(second.url());
      withCookie(own, cookies.get(0)).get("nodes").is(401);
      withCookie(own, cookies.get(1)).get("nodes").is(200);
      own.as("v").get("nodes").is(200);
      Client.patiently()
          .until(() -> own.as("typo-" + System.nanoTime()).get("nodes").status() == 429);
      own.as("v").get("nodes").is(200);
    }
  }

  private static Client withCookie(Client browser, String value) {
    return browser.with("Cookie", "swarmloc-" + browser.root().getPort() + value);
  }

  @Test
  void aTokenInTheUrlIsNeitherReadNorShown() {
    var answer = client.get("nodes?token=token-admin").isProblem(400, "unknown parameter");
    assertThat(answer.text()).doesNotContain("token-admin");
  }

  @Test
  void aPageElsewhereIsRefusedEvenWithAToken() {
    Client admin = client.as("token-admin");
    for (String origin : List.of("https://elsewhere.example", "null", "http://127.0.0.1:1")) {
      admin.with("Origin", origin).send("{'node':'a','type':'sos'}").isProblem(403, "Origin");
      assertThatThrownBy(() -> new Listener(admin.with("Origin", origin), ""))
          .hasMessageContaining("Handshake");
    }
    assertThat(admin.json("events")).isEmpty();
    admin.with("Origin", "http://" + gateway.url().getAuthority()).get("nodes").is(200);
  }

  @Test
  void aNameThatSomeoneElsePointedHereIsRefused() throws IOException {
    assertThat(client.raw("GET /healthz HTTP/1.1", "Host: elsewhere.example"))
        .contains(" 403 ", "--allow-host");
    for (String host : List.of("localhost:8080", "[::1]:8080", "127.0.0.1")) {
      assertThat(client.raw("GET /healthz HTTP/1.1", "Host: " + host)).contains(" 200 ");
    }
    assertThat(client.raw("GET /healthz HTTP/1.0")).contains(" 200 ");
  }

  @Test
  void offLoopbackThereIsNoServerWithoutAToken() {
    var everywhere = new InetSocketAddress(0);
    assertThatThrownBy(
            () ->
                new ListenSettings(
                    everywhere, Tokens.NONE, List.of(), Optional.empty(), Optional.empty()))
        .hasMessageContaining("needs a token");
  }

  @Test
  void thePageNeedsNoTokenAndMayRunOnlyItsOwnScripts() {
    var leaflet = client.get("/leaflet/leaflet.js").is(200);
    assertThat(leaflet.header("Content-Type")).startsWith("text/javascript");
    assertThat(leaflet.header("Content-Security-Policy"))
        .contains("default-src 'none'", "script-src 'self';", "frame-ancestors 'none'")
        .doesNotContain("unsafe", "http");
    client.with("If-None-Match", leaflet.header("ETag")).get("/leaflet/leaflet.js").is(304);
    client.get("/leaflet/..%2Fsrc%2FLeaflet.js").isProblem(404, "nothing at");
  }
}
