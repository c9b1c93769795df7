package org.swarmloc.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.estimators.Filters;

class WarmUpIT {
  private static final Duration ENDLESS = Duration.ofMinutes(10);

  @Test
  void itsRowsAreTakenAndItEndsWhenItIsNoLongerWanted() {
    var rounds = new AtomicInteger();
    assertThat(WarmUp.run(Filters.named("default"), ENDLESS, () -> rounds.incrementAndGet() <= 3))
        .isEqualTo(150);
  }

  @Test
  void anInterruptEndsItAndIsKept() {
    WarmUp.run(
        Filters.named("default"),
        ENDLESS,
        () -> {
          Thread.currentThread().interrupt();
          return true;
        });
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void aServerThatWarmsUpIsNotReadyButTakesAnSosAndKeepsNothingMadeUp(@TempDir Path data)
      throws Exception {
    int port;
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    var settings = GatewaySettings.in(data).withListen(ListenSettings.loopback(port));
    var starting = CompletableFuture.supplyAsync(() -> Gateway.start(settings, ENDLESS));
    var client = new Client(settings.listen().url(port));
    Client.patiently()
        .ignoreException(UncheckedIOException.class)
        .until(() -> client.get("/healthz").status() == 200);
    client.get("/readyz").is(503);
    client.send("{'node':'early','type':'sos'}").is(202);

    try (Gateway gateway = starting.get(2, TimeUnit.MINUTES)) {
      new Client(gateway.url()).get("/readyz").is(200);
      assertThat(client.once("nodes", it -> !it.isEmpty()).findValuesAsText("id"))
          .containsExactly("early");
    }
  }
}
