package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What release 1 stored opens whole. The README beside the files says how they were made. */
class Release1DataIT {
  private static final Path FROZEN = Path.of("src/test/resources/release-1");
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The ledger knows a webhook by its URL, so the port cannot be a free one. */
  private static final int WEBHOOK_PORT = 28471;

  @TempDir Path folder;
  private JsonNode then;

  @BeforeEach
  void copyTheDataFolder() throws IOException {
    then = JSON.readTree(FROZEN.resolve("answers.json").toFile());
    Path data = Files.createDirectory(folder.resolve("swarmloc-data"));
    try (Stream<Path> files = Files.list(FROZEN.resolve("data"))) {
      for (Path file : files.toList()) {
        Files.copy(file, data.resolve(file.getFileName()));
      }
    }
  }

  @Test
  void aServerGivesTheSameAnswersAndItsWebhookGetsOnlyWhatWasStillOwed() throws Exception {
    List<String> posted = new CopyOnWriteArrayList<>();
    var webhook =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), WEBHOOK_PORT), 0);
    webhook.createContext(
        "/hook",
        call -> {
          posted.add(JSON.readTree(call.getRequestBody()).get("id").asText());
          call.sendResponseHeaders(204, -1);
          call.close();
        });
    webhook.start();
    Files.writeString(folder.resolve("key"), "c3dhcm1sb2MtdGVzdC1rZXktMDEyMzQ1Njc4OQ==");
    String command =
        "serve --retention 0 --webhook-secret-file key --webhook http://127.0.0.1:%d/hook";
    try (var server = new ServerProcess(folder, command.formatted(WEBHOOK_PORT).split(" "))) {
      for (String route :
          List.of("site", "events?from=0", "nodes/ann/track?from=0", "nodes/bob/track?from=0")) {
        assertHolds(route, server.get(route), then.get(route));
      }
      String rows = server.call("GET", "measurements?from=0&format=jsonl", "").body().strip();
      assertThat(JSON.readTree("[" + rows.replace('\n', ',') + "]"))
          .isEqualTo(then.get("measurements"));
      assertThat(server.call("GET", "site/plans/1", "").body()).contains("PNG", "IEND");

      // Anchors' counts are in their checkpoints alone.
      JsonNode used = then.at("/anchors/0/used");
      assertThat(used.asInt()).isPositive();
      server.send("{'node':'ann','type':'range','peer':'u1','range':11}");
      server.once("anchors", all -> all.at("/0/used").asInt() >= used.asInt());

      JsonNode events = then.get("events?from=0");
      String owed = events.get(events.size() - 1).get("id").asText();
      await().atMost(Duration.ofMinutes(1)).until(() -> posted.contains(owed));
      assertThat(server.terminate()).isZero();
      assertThat(then.get("delivered")).isNotEmpty().noneMatch(id -> posted.contains(id.asText()));
      assertThat(server.output()).doesNotContain("checkpoint");
    } finally {
      webhook.stop(0);
    }
  }

  @Test
  void aScenarioWithEveryKeyRuns() {
    Run run = Run.of("chaos", FROZEN.resolve("scenario.conf"));

    assertThat(run.status()).as(run.err()).isIn(ExitStatus.DONE, 1);
    assertThat(run.out()).contains("6 nodes on 3 members for 120 s", "crash of member 1");
  }

  /** A later release may add members to an object, and entries to the end of an array. */
  private static void assertHolds(String place, JsonNode now, JsonNode before) {
    if (before.isObject()) {
      for (var member : before.properties()) {
        assertHolds(place + "." + member.getKey(), now.path(member.getKey()), member.getValue());
      }
    } else if (before.isArray()) {
      for (int i = 0; i < before.size(); i++) {
        assertHolds(place + "[" + i + "]", now.path(i), before.get(i));
      }
    } else {
      assertThat(now).as(place).isEqualTo(before);
    }
  }
}
