package org.swarmloc.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.MeasurementBatch;

class MeasurementsTest extends SharedServer {

  @BeforeAll
  static void start(@TempDir Path data) {
    start(GatewaySettings.in(data));
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    var out = new ByteArrayOutputStream();
    try (var zip = new GZIPOutputStream(out)) {
      zip.write(bytes);
    }
    return out.toByteArray();
  }

  private static void assertOnlySecondRowRejected(Client.Answer answer) {
    JsonNode receipt = answer.is(202).json();
    assertThat(receipt.get("accepted").asInt()).isEqualTo(2);
    assertThat(receipt.get("rejected")).hasSize(1);
    assertThat(receipt.at("/rejected/0/index").asInt()).isEqualTo(1);
    assertThat(receipt.at("/rejected/0/reason").asText()).contains("node");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[{'node':'a','type':'join'},{'type':'join'},{'node':'b','type':'join'}]",
        "{'node':'a','type':'join'}\n{'type':'join'}\n{'node':'b','type':'join'}\n",
        "node,type\na,join\n,join\nb,join\n",
        "\uFEFFNode;Type\r\na;join\r\n;join\r\nb;join"
      })
  void everyTextFormatGivesTheSameReceipt(String body) throws IOException {
    assertOnlySecondRowRejected(client.send(body));
    assertOnlySecondRowRejected(
        client.with("Content-Type", "application/x-www-form-urlencoded").send(body));
    byte[] packed = gzip(body.replace('\'', '"').getBytes(UTF_8));
    assertOnlySecondRowRejected(
        client.with("Content-Encoding", "gzip").call("POST", "measurements", packed));
  }

  @ParameterizedTest
  @ValueSource(strings = {"application/x-protobuf", "application/octet-stream"})
  void andSoDoesProtobuf(String type) {
    var batch = MeasurementBatch.newBuilder();
    for (String node : new String[] {"a", "", "b"}) {
      batch.addMeasurementsBuilder().setNode(node).setJoin(Measurement.Join.getDefaultInstance());
    }
    assertOnlySecondRowRejected(
        client
            .with("Content-Type", type)
            .call("POST", "measurements", batch.build().toByteArray()));
  }

  /** A thousand ticks of flight are 4.69 m, which pulls two nodes that seemed 8 m apart closer. */
  @Test
  void timestampsThatWrapBecomeARangeBetweenPeersAndAreExportedAsTheyCame() {
    client
        .send(
            "[{'node':'tw1','type':'fix','x':0,'y':0,'sigma':0.01},"
                + "{'node':'tw2','type':'fix','x':8,'y':0,'sigma':3}]")
        .is(202);
    String stamps = "'t1':1099511627000,'t2':50,'t3':20000050,'t4':20001224";
    Client.patiently()
        .untilAsserted(
            () -> {
              client.send("{'node':'tw2','type':'twr','peer':'tw1'," + stamps + "}").is(202);
              JsonNode node = client.json("nodes/tw2");
              assertThat(Math.hypot(node.path("x").asDouble(), node.path("y").asDouble()))
                  .isBetween(4.2, 5.2);
              assertThat(client.get("measurements?format=jsonl").text())
                  .contains(stamps.replace('\'', '"'));
            });
  }

  @Test
  void rejectionsByTheReaderAndByTheClockKeepTheirPlaces() {
    double ahead = gateway.now() + 3600;
    String rows =
        "[{'node':'c','type':'join','time':%.0f},{'node':'d'},{'node':'d','type':'join'}]";
    JsonNode rejected =
        client
            .send(rows.replace("%.0f", Long.toString((long) ahead)))
            .is(202)
            .json()
            .get("rejected");
    assertThat(rejected.findValuesAsText("index")).containsExactly("0", "1");
    assertThat(rejected.at("/0/reason").asText()).contains("ahead");
  }

  @Test
  void aBodyWithNothingUsableSaysWhy() {
    client.send("").isProblem(400, "no row");
    client.send("[{'node':'a',").isProblem(400, "not valid JSON");
    var answer = client.send("{'node':'a','type':'range','peer':'b'}").isProblem(400, "range");
    assertThat(answer.json().at("/rejected/0/index").asInt(-1)).isZero();
    client
        .with("Content-Type", "application/x-protobuf")
        .send("node,type")
        .isProblem(400, "protobuf");
    client.with("Content-Encoding", "br").send("x").isProblem(415, "gzip");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "1e30", "'yesterday'", "'2999-01-01T00:00:00Z'", "[1]", "NaN"})
  void anSosIsRaisedNowWhateverItsTimeSays(String time) {
    String node = "sos" + time.hashCode();
    double before = gateway.now();
    client.send("{'node':'" + node + "','type':'sos','time':" + time + "}").is(202);
    JsonNode events = client.json("events?type=sos&node=" + node);
    assertThat(events).hasSize(1);
    assertThat(events.at("/0/time").asDouble()).isBetween(before - 0.001, gateway.now());
  }

  private static void assertCalled(String node) {
    assertThat(client.json("events?type=sos&node=" + node).findValuesAsText("count"))
        .containsExactly("1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'node':'ID','type':'sos'",
        "[{'node':'ID','type':'sos'},{'node':",
        "[{'node':'b' 'type':'join'},,{'type':'SOS',\n'more':{'node':'b'},'node':'ID',}]",
        "{node: ID, type: sos}",
        "{'node':'b','type':'join'}\n{'node':'ID','type':'sos','x':}\n",
        "{'node':'ID','type':'sos'}\n{'node':\n"
      })
  void anSosInMalformedTextIsRaisedOnce(String body) {
    String node = "torn" + body.hashCode();
    client.send(body.replace("ID", node));
    assertCalled(node);
  }

  @Test
  void anSosInABodyThatIsRefusedForItsSizeIsRaisedAndNothingElseIsTaken() throws IOException {
    String padding = "\n".repeat(8 << 20);
    var refusal = client.send("{'node':'big','type':'sos'}\n{'node':'by','type':'join'}" + padding);
    assertThat(refusal.isProblem(413, "SOS was raised").json().at("/sos/0").asText())
        .isEqualTo("big");
    byte[] packed = gzip(("node,type\npacked,sos" + padding).getBytes(UTF_8));
    client.call("POST", "measurements", packed).isProblem(413, "SOS was raised");
    client.send("node,type\n" + "by,join\n".repeat(50_001) + "last,sos").isProblem(413, "SOS was");
    client
        .call("POST", "/ingest/osmand", "id=phone&alarm=sos&lat=1&lon=2" + padding)
        .isProblem(413, "SOS was raised");
    var sos =
        Measurement.newBuilder().setNode("binary").setSos(Measurement.Sos.getDefaultInstance());
    byte[] batch =
        MeasurementBatch.newBuilder()
            .addMeasurements(sos)
            .addMeasurements(sos)
            .build()
            .toByteArray();
    client
        .with("Content-Type", "application/x-protobuf")
        .call("POST", "measurements", Arrays.copyOf(batch, batch.length - 3))
        .isProblem(400, "SOS was raised");

    List.of("big", "packed", "last", "phone", "binary").forEach(MeasurementsTest::assertCalled);
    client.get("nodes/by").isProblem(404, "by");
  }

  @Test
  void noSosIsMadeOfHalfAnIdOrOfOtherText() {
    String start = "type,node\n" + "\n".repeat((8 << 20) - 18);
    client.send(start + "sos,halfway\n").isProblem(413, "8 MiB");
    client.send("{'type':'sos','node':'half").is(400);
    client.send("{'node':'half','type':'join','note':'{type: sos, node: half}',,").is(400);
    client.send("[{'node':'half','type':'join',},{'type':'sos'}").is(400);
    assertThat(client.json("events?type=sos&node=half")).isEmpty();
  }

  @Test
  void aStrangerIsNotListedButSaysWhyWhenItIsAskedFor() {
    client.send("{'node':'mac','type':'rss','peer':'ap','rss':-80}").is(202);
    assertThat(client.json("nodes/mac").get("reason").asText()).contains("heard too little");
    assertThat(client.json("nodes").findValuesAsText("id")).doesNotContain("mac");
  }

  @Test
  void bodiesAndBatchesOverTheirLimitsAreRefusedWhole() throws IOException {
    byte[] large = new byte[(8 << 20) + 1];
    client.call("POST", "measurements", large).isProblem(413, "8 MiB");
    client.call("POST", "measurements", gzip(large)).isProblem(413, "8 MiB");
    client.call("POST", "measurements", gzip(gzip(large))).isProblem(415, "twice");
    var chunked = BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(large));
    client.call("POST", "measurements", chunked).isProblem(413, "8 MiB");
    client.send("node,type\n" + "many,join\n".repeat(50_001)).isProblem(413, "50000 rows");
    client.get("nodes/many").isProblem(404, "many");
  }

  @Test
  void requestsThatAreWrongInAnyOtherWayGetAProblemThatNamesTheCause() throws IOException {
    client.get("nodez").isProblem(404, "/api/v1/nodez");
    assertThat(client.call("DELETE", "nodes", "").isProblem(405, "GET").header("Allow"))
        .isEqualTo("GET");
    client.get("events?from=noon").isProblem(400, "from", "noon", "ISO 8601");
    client.get("events?from=2&to=1").isProblem(400, "later than");
    client.get("events?limit=0").isProblem(400, "limit");
    client.get("events?limit=1&limit=2").isProblem(400, "twice");
    client.get("events?form=1").isProblem(400, "form", "from");
    client.get("events?type=help").isProblem(400, "zone-enter");
    client.get("events?node=%00").isProblem(400, "node");
    client.get("events?from=2026-03-01T14:05:09+01:00").is(200);
    client.get("nodes/nobody/track").isProblem(404, "nobody");
    client.get("nodes/%00/track").isProblem(404, "no node");
    client.call("POST", "events/none/ack", "").isProblem(404, "none");
    client.get("stream").isProblem(426, "WebSocket");
    client.get("truth").isProblem(404, "demo");
    for (String line :
        new String[] {
          "GET /%zz HTTP/1.1",
          "SING / HTTP/1.1",
          "GET /" + "a".repeat(5000) + " HTTP/1.1",
          "GET /api/v1/events?to=%z HTTP/1.1"
        }) {
      assertThat(client.raw(line, "Host: localhost"))
          .contains("application/problem+json", "detail");
    }
  }
}
