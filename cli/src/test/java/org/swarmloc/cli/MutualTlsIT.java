package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.runtime.cluster.ClusterSettings;
import org.swarmloc.runtime.cluster.HostPort;
import org.swarmloc.runtime.cluster.TlsFiles;
import org.swarmloc.runtime.live.LiveSettings;
import org.swarmloc.runtime.live.LiveSwarm;

@Timeout(300)
class MutualTlsIT {
  @TempDir Path folder;
  private final List<LiveSwarm> swarms = new ArrayList<>();

  @AfterEach
  void stop() {
    swarms.forEach(LiveSwarm::close);
  }

  private LiveSwarm start(Optional<TlsFiles> tls) {
    List<HostPort> join =
        swarms.stream()
            .limit(1)
            .map(first -> HostPort.parse("test", first.members().view().self()))
            .toList();
    var cluster =
        new ClusterSettings(new HostPort(HostPort.LOOPBACK, 0), Optional.empty(), join, tls);
    LiveSwarm swarm =
        LiveSwarm.start(
            Site.empty(),
            Filters.standard(),
            LiveSettings.DEFAULTS.withCluster(cluster),
            status -> {});
    swarms.add(swarm);
    return swarm;
  }

  private Optional<TlsFiles> files(String authority, String member) {
    return Optional.of(
        new TlsFiles(
            folder.resolve(authority),
            folder.resolve(member + ".pem"),
            folder.resolve(member + ".key")));
  }

  private static int size(LiveSwarm swarm) {
    return swarm.members().view().members().size();
  }

  @Test
  void onlyThoseWithACertificateOfTheAuthorityGetIn() throws IOException {
    Run.of("certificates", "--out", folder.resolve("ours"), "a", "b");
    Run.of("certificates", "--out", folder.resolve("theirs"), "b");
    // The stranger trusts us, so it is our check alone that keeps it out.
    Files.writeString(
        folder.resolve("both.pem"),
        Files.readString(folder.resolve("ours/ca.pem"))
            + Files.readString(folder.resolve("theirs/ca.pem")));
    LiveSwarm first = start(files("ours/ca.pem", "ours/a"));
    LiveSwarm stranger = start(files("both.pem", "theirs/b"));
    LiveSwarm plain = start(Optional.empty());
    LiveSwarm second = start(files("ours/ca.pem", "ours/b"));
    var heard = new AtomicBoolean();
    first
        .members()
        .serve(
            "knock",
            (from, message) -> {
              heard.set(true);
              return CompletableFuture.completedFuture(message);
            });

    await()
        .atMost(Duration.ofMinutes(2))
        .until(() -> size(first) == 2 && swarms.stream().allMatch(LiveSwarm::isReady));
    String door = first.members().view().self();
    for (LiveSwarm outsider : List.of(stranger, plain)) {
      var knock = outsider.members().ask(door, "knock", ByteString.EMPTY, Duration.ofSeconds(3));
      assertThat(knock.toCompletableFuture().join().missing()).containsExactly(door);
      assertThat(size(outsider)).isEqualTo(1);
    }
    assertThat(heard).isFalse();
    assertThat(size(first)).isEqualTo(2);
    var knock = second.members().ask(door, "knock", ByteString.EMPTY, Duration.ofMinutes(1));
    assertThat(knock.toCompletableFuture().join().answers()).containsOnlyKeys(door);
  }
}
