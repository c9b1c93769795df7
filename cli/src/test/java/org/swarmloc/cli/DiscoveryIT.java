package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Servers that are given no address, in network namespaces, so that no multicast leaves the test.
 */
class DiscoveryIT {
  private static final String JOINED = "Member %s:7355 is in the cluster";

  @TempDir Path folder;
  private final List<ServerProcess> servers = new ArrayList<>();

  @AfterEach
  void stop() {
    servers.forEach(ServerProcess::close);
  }

  private ServerProcess start(Namespaces namespaces, int member, String name, String keys)
      throws IOException {
    String flags =
        "serve --data d%1$d --discover %2$s --cluster-ca %3$s/ca.pem --cluster-cert %3$s/m.pem --cluster-key %3$s/m.key";
    servers.add(
        new ServerProcess(
            folder,
            namespaces.prefix(member),
            List.of("-Xmx192m"),
            flags.formatted(member, name, keys).split(" ")));
    return servers.get(member - 1);
  }

  @Test
  void membersFindThoseOfTheirNameAndJoinOnlyThoseOfTheirAuthority() throws Exception {
    String name = "swarmloc-discover-" + ProcessHandle.current().pid();
    String obstacle = Namespaces.obstacle(name, folder);
    assumeTrue(obstacle.isEmpty(), obstacle);
    Stream.of("ours", "theirs")
        .forEach(
            keys ->
                assertThat(Run.of("certificates", "--out", folder.resolve(keys), "m").status())
                    .isZero());

    try (var namespaces = new Namespaces(name, 4, folder, "")) {
      namespaces.create();
      ServerProcess otherName = start(namespaces, 1, "depot", "ours");
      ServerProcess otherAuthority = start(namespaces, 2, "crew", "theirs");
      ServerProcess first = start(namespaces, 3, "crew", "ours");
      ServerProcess second = start(namespaces, 4, "crew", "ours");

      await()
          .atMost(Duration.ofMinutes(2))
          .until(
              () ->
                  first.output().contains(JOINED.formatted(Namespaces.address(4)))
                      && second.output().contains(JOINED.formatted(Namespaces.address(3))));

      for (ServerProcess server : List.of(first, second)) {
        assertThat(server.output())
            .doesNotContain(
                JOINED.formatted(Namespaces.address(1)), JOINED.formatted(Namespaces.address(2)));
      }
      assertThat(otherName.output() + otherAuthority.output()).doesNotContain("is in the cluster");
      assertThat(second.terminate()).isZero();
    }
  }
}
