package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServeIT {
  private static final String FIX = "{'node':'r1','type':'fix','x':3,'y':4,'sigma':0.05}";

  @TempDir Path folder;

  @Test
  void aKillJustAfterThe202LosesNeitherTheSosNorWhatCameBefore() throws Exception {
    JsonNode track;
    try (var server = new ServerProcess(folder, "serve")) {
      server.call("PUT", "site", "{'units':'m','nodes':{'r1':{'name':'Lead'}}}");
      server.send(FIX);
      track = server.once("nodes/r1/track", it -> it.isArray() && !it.isEmpty());
      server.send("{'node':'early','type':'sos'}");
      String id = server.get("events?type=sos").at("/0/id").asText();
      assertThat(server.call("POST", "events/" + id + "/ack", "").statusCode()).isEqualTo(200);
      assertThat(server.send("{'node':'r1','type':'sos'}")).isEqualTo(202);
    }
    try (var server = new ServerProcess(folder, "serve")) {
      assertThat(server.get("events?type=sos"))
          .extracting(it -> it.get("node").asText() + " " + it.get("acknowledged"))
          .containsExactly("early true", "r1 false");
      assertThat(server.get("nodes/r1/track")).containsAll(track);
      assertThat(server.get("nodes/r1").get("name").asText()).isEqualTo("Lead");
    }
  }

  @Test
  void aBackupOfARunningServerStartsAnother() throws Exception {
    Path file = folder.resolve("backup.zip");
    JsonNode track;
    try (var server = new ServerProcess(folder, "serve")) {
      server.send(FIX);
      track = server.once("nodes/r1/track", it -> it.isArray() && !it.isEmpty());
      server.send("{'node':'r1','type':'sos'}");
      Run backup = Run.of("backup", "--data", folder.resolve("swarmloc-data"), "--out", file);
      assertThat(backup.status()).as(backup.err()).isZero();
      assertThat(server.send("{'node':'later','type':'sos'}")).isEqualTo(202);
    }
    assertThat(Run.of("restore", file, "--data", folder.resolve("swarmloc-data")).status())
        .isEqualTo(2);
    assertThat(Run.of("restore", file, "--data", folder.resolve("copy")).status()).isZero();
    try (var server = new ServerProcess(folder, "serve", "--data", "copy")) {
      assertThat(server.get("events?type=sos"))
          .extracting(it -> it.get("node").asText())
          .containsExactly("r1");
      assertThat(server.get("nodes/r1/track")).containsAll(track);
    }
  }

  @Test
  void sigtermKeepsEveryAcceptedRowAndLogsNothing() throws Exception {
    try (var server = new ServerProcess(folder, "serve")) {
      Run second = Run.of("serve", "--port", 0, "--data", folder.resolve("swarmloc-data"));
      assertThat(second.status()).isEqualTo(2);
      assertThat(second.err()).contains("in use");
      String flood = "node,type,x,y\n" + "busy,fix,1,1\n".repeat(50_000);
      server.send(flood);
      assertThat(server.terminate()).isZero();
      assertThat(server.output()).doesNotContain(ServerProcess.TOKEN).hasLineCount(1);
    }
    try (var server = new ServerProcess(folder, "serve")) {
      assertThat(server.call("GET", "measurements", "").body().lines().count()).isEqualTo(50_001);
    }
  }

  @Test
  void aLogIsPlayedAtItsOwnPaceAndItsExportCanBeReplayed() throws Exception {
    Path log =
        Files.writeString(
            folder.resolve("log.csv"),
            "time,node,type,x,y\n100,a,fix,1,1\n101,a,fix,2,1\n102.5,a,fix,3,1\n103,,fix,0,0\n");
    try (var server = new ServerProcess(folder, "serve")) {
      Run refused = Run.of("replay", log, "--to", server.url());
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.err()).contains("401", "needs a token");

      double before = server.get("status").get("time").asDouble();
      Run run = Run.of("replay", log, "--to", server.url(), "--token", ServerProcess.TOKEN);
      assertThat(run.err()).contains("3 accepted, 1 skipped");
      String export = server.call("GET", "measurements", "").body();
      List<Double> times =
          export.lines().skip(1).map(row -> Double.valueOf(row.replaceFirst(",.*", ""))).toList();
      assertThat(times.get(0)).isGreaterThan(before);
      assertThat(times.get(2) - times.get(0)).isCloseTo(2.5, within(0.01));
      assertThat(
              Run.of("replay", Files.writeString(log, export), "--out", folder.resolve("out.csv"))
                  .err())
          .contains("3 used, 0 skipped");
    }
  }

  @Test
  void theDemoMovesRealNodesAndLeavesARealServersDataAlone() throws Exception {
    Path real =
        Files.writeString(
            Files.createDirectory(folder.resolve("data")).resolve("swarmloc.db"), "real");
    try (var demo = new ServerProcess(folder, "demo", "--data", "data")) {
      demo.once("nodes", nodes -> nodes.findValues("x").size() >= 5);
      JsonNode truth = demo.once("truth", all -> !all.isEmpty());
      demo.once("truth", later -> !later.equals(truth));
      assertThat(demo.call("GET", "measurements", "").body()).contains(",range,");
      assertThat(demo.get("status").get("demo").asText()).isEqualTo("responders");
    }
    assertThat(real).hasContent("real");
    assertThat(folder.resolve("data/demo-responders/swarmloc.db")).exists();
  }

  @Test
  void overTlsTheCookieIsSecureAndADemoLeavesNothingBehind() throws Exception {
    Path keys = folder.resolve("server.p12");
    HttpClient trusting = SelfSigned.writeInto(folder);
    assertThat(Run.of("demo", "--tls", keys).err()).contains("--tls-password");

    try (var demo =
        new ServerProcess(folder, "demo", "--tls", "server.p12", "--tls-password", "password")) {
      demo.callWith(trusting);
      assertThat(demo.url()).hasScheme("https");
      assertThat(demo.call("POST", "session", "").headers().firstValue("Set-Cookie").orElseThrow())
          .endsWith("; Secure");
      assertThat(folder).isDirectoryContaining("glob:**/swarmloc-demo*");
      assertThat(demo.terminate()).isZero();
    }
    assertThat(folder).isDirectoryNotContaining("glob:**/swarmloc-d*");
  }
}
