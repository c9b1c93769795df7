package org.swarmloc.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.gateway.playback.Pace;
import org.swarmloc.gateway.playback.Playback;
import org.swarmloc.gateway.playback.Sender;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.live.LiveSettings;

class OverloadTest {
  private final CountDownLatch release = new CountDownLatch(1);

  /** The default filter, except that the first node's takes until it is released. */
  private FilterFactory stuck() {
    return (FilterFactory)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {FilterFactory.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("create")) {
                release.await(60, TimeUnit.SECONDS);
              }
              Object result = method.invoke(Filters.named("default"), arguments);
              return result instanceof FilterFactory ? proxy : result;
            });
  }

  @Test
  void aFullServerTakesOnlyTheSosAndPlaybackSendsTheRestOnceItHasRoom(@TempDir Path data)
      throws Exception {
    var settings =
        GatewaySettings.in(data)
            .withFilter(stuck())
            .withLive(LiveSettings.DEFAULTS.withMaxRowsInFlight(1));
    try (Gateway gateway = Gateway.start(settings)) {
      var client = new Client(gateway.url());
      client.send("{'node':'a','type':'join'}").is(202);
      var full = client.send("{'node':'b','type':'join'}").isProblem(429, "no row was taken");
      assertThat(full.header("Retry-After")).isEqualTo("1");
      client.send("{'node':'b','type':'sos'}").is(202);
      assertThat(client.json("status").at("/faults/0/id").asText()).isEqualTo("overload");

      var row = Measurement.newBuilder().setNode("c").setTime(0);
      List<Measurement> log =
          List.of(
              row.setJoin(Measurement.Join.getDefaultInstance()).build(),
              row.setSos(Measurement.Sos.getDefaultInstance()).build());
      var playing =
          new FutureTask<>(
              () -> {
                var sender = new Sender(gateway.url().toString(), Optional.empty());
                Playback.play(log, new Pace(0, gateway.now()), sender, reason -> {});
                return true;
              });
      new Thread(playing).start();
      client.once("events?type=sos&node=c", events -> !events.isEmpty());
      release.countDown();
      assertThat(playing.get(60, TimeUnit.SECONDS)).isTrue();
      assertThat(client.get("measurements?format=jsonl").text().lines().map(Client::parse))
          .extracting(it -> it.get("node").asText() + " " + it.get("type").asText())
          .containsExactlyInAnyOrder("a join", "b sos", "c sos", "c join");
    }
  }
}
