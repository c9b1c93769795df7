package org.swarmloc.gateway;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Base64;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A save is whole, and a site is never shown over another's picture. */
class SiteVersionsTest extends SharedServer {
  private static final String PNG = "\211PNG\r\n\032\n";
  private static final String PLACED =
      "{'units':'m','name':'%s','plans':[{'floor':0,'bounds':[0,0,4,4]}]}";

  @BeforeAll
  static void start(@TempDir Path data) {
    start(GatewaySettings.in(data));
  }

  private static Client.Answer save(Client editor, String site, String picture) {
    String base64 = Base64.getEncoder().encodeToString(picture.getBytes(ISO_8859_1));
    String body =
        "{'site':%s,'pictures':{%s}}"
            .formatted(site, picture.isEmpty() ? "" : "'0':'" + base64 + "'");
    return editor.call("POST", "site/versions", body.replace('\'', '"'));
  }

  private static String pictureOf(JsonNode site) {
    return client
        .get("site/plans/0?revision=" + site.at("/plans/0/revision").asText())
        .is(200)
        .text();
  }

  @Test
  void anEarlierVersionComesBackWithItsOwnPicture() {
    JsonNode first = save(client, PLACED.formatted("first"), PNG + "old").is(200).json();
    JsonNode second = save(client, PLACED.formatted("second"), PNG + "new").is(200).json();
    assertThat(pictureOf(first)).endsWith("old");
    assertThat(pictureOf(second)).endsWith("new");
    save(client, "{'units':'m'}", "").is(200);
    client.get("site/plans/0").isProblem(404, "no picture");

    JsonNode earlier =
        client.json("site/versions/" + client.json("site/versions").at("/2/version"));
    assertThat(earlier).isEqualTo(first);
    save(client, earlier.toString(), "").is(200);
    assertThat(client.get("site/plans/0").text()).endsWith("old");
    client.get("site/versions/999999").isProblem(404, "no version");
  }

  @Test
  void aPictureThatAProgramPutIsKeptWhenThePageReplacesIt() {
    String own = PLACED.formatted("own").replace("'floor':0", "'floor':0,'revision':'7'");
    client.call("PUT", "site/plans/0", (PNG + "program's").getBytes(ISO_8859_1)).is(204);
    JsonNode before = client.call("PUT", "site", own.replace('\'', '"')).is(200).json();
    assertThat(pictureOf(before)).endsWith("program's");
    save(client, own, PNG + "page's").is(200);
    assertThat(pictureOf(save(client, own, "").is(200).json())).endsWith("program's");
  }

  @Test
  void aRefusalOfEitherPartChangesNeither() {
    var kept = save(client, PLACED.formatted("kept"), PNG + "kept").is(200);
    String other = PLACED.formatted("other");
    save(client, other, "<svg/>").isProblem(415, "floor 0", "PNG");
    save(client, "{'features':7}", PNG).isProblem(400, "features");
    save(client, "{'units':'m'}", PNG).isProblem(400, "no place");
    save(client, other.replace("'floor':0", "'floor':0,'revision':'unknown'"), "")
        .isProblem(400, "no longer kept");
    save(client.with("If-Match", "\"stale\""), other, PNG).isProblem(412, "changed");
    client
        .call("POST", "site/versions", "{\"site\":{},\"pictures\":{\"0\":\"?\"}}")
        .isProblem(400, "Base64");
    client.call("POST", "site/versions", "{").isProblem(400, "JSON");
    assertThat(client.get("site").text()).isEqualTo(kept.text());
    assertThat(client.get("site/plans/0").text()).endsWith("kept");
  }

  @Test
  void theOriginThatAFirstFixSetsIsNoConflictAndOutlastsSaves(@TempDir Path data) {
    try (var fresh = Gateway.start(GatewaySettings.in(data))) {
      var own = new Client(fresh.url());
      Client editor = own.with("If-Match", own.get("site").header("ETag"));
      own.send("{'node':'phone','type':'fix','lat':50,'lon':10}").is(202);
      String drawn =
          "{'units':'m','features':[{'properties':{'kind':'anchor','id':'A'},'geometry':{'type':'Point','coordinates':[1,2]}}]}";
      assertThat(save(editor, drawn, "").is(200).json().get("origin")).hasToString("[10.0,50.0]");
      save(editor, drawn, "").isProblem(412, "changed");
      assertThat(own.call("PUT", "site", drawn.replace('\'', '"')).json().get("origin"))
          .hasToString("[10.0,50.0]");
    }
  }
}
