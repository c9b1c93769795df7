package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.math.BigInteger;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.gateway.storage.StorageSettings;
import org.swarmloc.gateway.storage.Store;
import org.swarmloc.protocol.Estimate;

/** A server in a heap of 256 MiB, where what one sender does must not stop the others. */
@Timeout(600)
class CrowdedServerIT {
  private static final List<String> SMALL =
      List.of("-Xmx256m", "-XX:+UseG1GC", "-XX:+ExitOnOutOfMemoryError");

  @TempDir Path folder;

  /** Access points in rows of 20, ten metres apart, among short walls. */
  private ServerProcess serve(int anchors, int walls, String... flags) throws Exception {
    var features = new StringJoiner(",");
    for (int i = 0; i < anchors; i++) {
      features.add(
          "{'properties':{'kind':'anchor','id':'ap%d'},'geometry':{'type':'Point','coordinates':[%d,%d]}}"
              .formatted(i, i % 20 * 10, i / 20 * 10));
    }
    for (int i = 0; i < walls; i++) {
      int x = i % 50 * 4 + 1;
      double y = Math.floorDiv(i, 50) * 2.5;
      features.add(
          "{'properties':{'kind':'wall'},'geometry':{'type':'LineString','coordinates':[[%d,%s],[%d,%s]]}}"
              .formatted(x, y, x, y + 1.5));
    }
    String site =
        "{'type':'FeatureCollection','units':'m','nodes':{'ann':{'kind':'person'}},'features':["
            + features
            + "]}";
    Files.writeString(folder.resolve("site.geojson"), site.replace('\'', '"'));
    String words = "serve --site site.geojson " + String.join(" ", flags);
    return new ServerProcess(folder, List.of(), SMALL, words.split(" ", 0));
  }

  private static void assertPlaced(ServerProcess server, String node) throws Exception {
    String fix = "{'node':'" + node + "','type':'fix','x':3,'y':4,'sigma':0.1}";
    sendWhole(server, fix);
    server.once("nodes/" + node, it -> it.has("x") && it.path("status").asText().equals("live"));
  }

  private static void sendWhole(ServerProcess server, String rows) throws Exception {
    int status = server.send(rows);
    for (; status == 429; status = server.send(rows)) {
      Thread.sleep(100);
    }
    assertThat(status).isEqualTo(202);
  }

  private static String scan(String node) {
    return "%1$s,rss,ap0,-50\n%1$s,rss,ap1,-60\n%1$s,rss,ap2,-70\n".formatted(node);
  }

  @Test
  void aMillionPassersByLeaveRealNodesLiveRaiseNothingAndAreAllStored() throws Exception {
    try (var server = serve(3, 0)) {
      var random = new Random(1);
      for (int batch = 0; batch < 25; batch++) {
        var rows = new StringBuilder("node,type,peer,rss\n");
        for (int i = 0; i < 40_000; i++) {
          rows.append("ap0,rss,").append(Long.toHexString(random.nextLong())).append(",-80\n");
        }
        sendWhole(server, rows.toString());
      }
      assertPlaced(server, "ann");
      assertPlaced(server, "cart");

      assertThat(server.get("nodes")).hasSize(2);
      assertThat(server.get("events").findValuesAsText("node")).isSubsetOf("ann", "cart");
      assertThat(server.call("GET", "../../metrics", "").body())
          .contains("swarmloc_storage_dropped_total 0.0");
    }
  }

  @Test
  void moreScanningPhonesThanTheHeapHoldsKeepOutNoNamedNodeAndNoCaller() throws Exception {
    try (var server = serve(3, 0)) {
      for (int batch = 0; batch < 10; batch++) {
        var rows = new StringBuilder("node,type,peer,rss\n");
        for (int i = 0; i < 1000; i++) {
          rows.append(scan("phone" + batch + "-" + i));
        }
        sendWhole(server, rows.toString());
      }
      assertPlaced(server, "ann");
      sendWhole(server, "node,type,peer,rss\n" + scan("caller") + "caller,sos,,");

      server.once("nodes/caller", it -> it.has("x"));
      server.once("status", it -> it.findValuesAsText("id").contains("nodes"));
      assertThat(server.get("nodes").size()).isBetween(100, 1000);
    }
  }

  @Test
  void rangedNodesGoOnWhileALargeSignalMapIsBuilt() throws Exception {
    try (var server = serve(200, 2000)) {
      sendWhole(server, "node,type,peer,rss\n" + scan("a") + scan("b") + scan("c") + scan("d"));
      server.once("status", it -> it.findValuesAsText("id").contains("signal-map"));
      sendWhole(
          server,
          "node,type,peer,range\ncart,range,ap0,5\ncart,range,ap1,8.06\ncart,range,ap20,6.7");
      server.once("nodes/cart", it -> it.has("x"));

      assertThat(server.get("status").findValuesAsText("id")).contains("signal-map");
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void itsOwnRowsFillItsRoomAndEverySosIsStillStored() throws Exception {
    var fourMegabytes = List.of("sh", "-c", "ulimit -f 8000 && exec \"$@\"", "sh");
    var random = new Random(3);
    try (var server = new ServerProcess(folder, fourMegabytes, SMALL, "serve")) {
      for (int batch = 0; batch < 60; batch++) {
        var rows = new StringBuilder("node,type,peer,rss\n");
        for (int i = 0; i < 2000; i++) {
          rows.append(new BigInteger(480, random).toString(16)).append(",rss,ap,-80\n");
        }
        sendWhole(server, rows.toString());
        sendWhole(server, "{'node':'caller" + batch + "','type':'sos'}");
      }
      server.once("status", it -> it.findValuesAsText("id").contains("disk"));
      assertThat(server.terminate()).isZero();
    }
    try (var server = new ServerProcess(folder, fourMegabytes, SMALL, "serve")) {
      sendWhole(server, "{'node':'last','type':'sos'}");
      assertThat(server.get("events?type=sos")).hasSize(61);
    }
  }

  @Test
  void sixOfTheLongestHistoriesAtOnceAreAnsweredOrPutOff() throws Exception {
    double start = Math.floor(System.currentTimeMillis() / 1e3) - 3000;
    try (Store store = Store.open(StorageSettings.in(folder.resolve("swarmloc-data")))) {
      var random = new Random(2);
      for (int i = 0; i < 200_000; i++) {
        var point =
            Estimate.newBuilder().setNode("n" + i % 100).setTime(start + Math.floorDiv(i, 100));
        store
            .tracks()
            .record(point.setX(random.nextDouble()).setCovXx(1).setCovYy(1).setZ(1).build());
        if (i % 10_000 == 0) {
          store.flush();
        }
      }
    }
    ExecutorService viewers = Executors.newFixedThreadPool(6);
    try (var server = serve(0, 0)) {
      Callable<HttpResponse<String>> view =
          () -> server.call("GET", "history?from=" + (long) start, "");
      int answered = 0;
      for (Future<HttpResponse<String>> answer : viewers.invokeAll(Collections.nCopies(6, view))) {
        assertThat(answer.get().statusCode()).isIn(200, 429);
        if (answer.get().statusCode() == 200 && ++answered == 1) {
          JsonNode nodes = new ObjectMapper().readTree(answer.get().body()).get("nodes");
          assertThat(nodes).hasSize(100).allMatch(it -> it.get("points").size() == 2000);
        }
      }
      assertThat(answered).isPositive();
      assertPlaced(server, "ann");
    } finally {
      viewers.shutdown();
    }
  }
}
