package org.swarmloc.runtime.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.swarmloc.runtime.Samples.fix;
import static org.swarmloc.runtime.Samples.range;
import static org.swarmloc.runtime.live.Server.await;

import com.google.protobuf.ByteString;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.runtime.Samples;
import org.swarmloc.runtime.cluster.ClusterSettings;
import org.swarmloc.runtime.cluster.HostPort;
import org.swarmloc.runtime.cluster.Members;
import org.swarmloc.runtime.cluster.Replies;
import org.swarmloc.runtime.wire.NodeStatus;

/** Three members in one JVM, with a switch between them. */
@Timeout(300)
class ClusterIT {
  private final Switch links = new Switch();
  private final Crowd crowd = new Crowd();
  private final List<Server> servers = new ArrayList<>();
  private final List<HostPort> fronts = new ArrayList<>();

  @BeforeEach
  void wire() throws IOException {
    List<HostPort> binds = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      binds.add(new HostPort(HostPort.LOOPBACK, Server.freePort()));
      fronts.add(new HostPort(HostPort.LOOPBACK, links.front(i, binds.get(i).port())));
    }
    for (int i = 0; i < 3; i++) {
      var cluster =
          new ClusterSettings(binds.get(i), Optional.of(fronts.get(i)), fronts, Optional.empty());
      Config caller =
          ConfigFactory.parseMap(
              Map.of(
                  "pekko.remote.artery.advanced.tcp.outbound-client-hostname",
                  Switch.callingAddress(i)));
      var server = new Server(LiveSettings.DEFAULTS.withCluster(cluster).withPekko(caller));
      server.ownStatuses =
          status -> crowd.see(status.getId(), status.getLife(), status.getEstimate().getX());
      servers.add(server);
    }
  }

  @AfterEach
  void stop() throws Exception {
    crowd.close();
    servers.stream()
        .map(server -> CompletableFuture.runAsync(server::close, work -> new Thread(work).start()))
        .toList()
        .forEach(CompletableFuture::join);
    links.close();
  }

  private Server server(int index) {
    return servers.get(index);
  }

  private boolean areOne() {
    return servers.stream().allMatch(it -> it.sees(3) && !it.view().island() && it.swarm.isReady());
  }

  private void startAll() {
    servers.forEach(Server::start);
    await("one cluster", this::areOne);
  }

  /** Each node's rows go to one member, or to the next if that refuses them. */
  private void walk() {
    crowd.walk(
        (index, row) ->
            IntStream.range(index, index + 3)
                .anyMatch(door -> server(door % 3).submit(row).get(0) instanceof Verdict.Accepted));
    awaitBalance();
  }

  private void awaitBalance() {
    await(
        "each node has one owner, and each member its share",
        () ->
            servers.stream().allMatch(it -> it.load() >= Crowd.SIZE / 5)
                && servers.stream().mapToInt(Server::load).sum() == Crowd.SIZE);
  }

  @Test
  void anyMemberTakesAnyRowAndAllHearOfIt() {
    server(0).start();
    server(1).start();
    await("two are one", () -> server(0).sees(2) && server(1).sees(2));
    for (String node : Crowd.names()) {
      server(0).submit(fix(0, node, 1, 0));
    }
    server(0).submit(fix(0, "gone", 5, 0), Samples.leave(0, "gone"), range(0, "A", "B", 10.2));
    Site changed =
        server(1)
            .swarm
            .changeSite(
                Samples.site(
                    "",
                    Samples.anchor("A", 0, 0),
                    Samples.anchor("B", 10, 0),
                    Samples.anchor("D", 5, 5)));
    await(
        "the anchors learn",
        () -> server(0).anchors.containsKey("B") && server(1).anchors.containsKey("B"));

    Server late = server(2);
    late.site = Site.empty();
    late.start().swarm.whenReady().toCompletableFuture().join();
    assertThat(late.swarm.site().geoJson()).isEqualTo(changed.geoJson());
    assertThat(server(0).swarm.site().geoJson()).isEqualTo(changed.geoJson());
    await(
        "the latecomer knows all",
        () -> late.nodes.size() == Crowd.SIZE + 1 && late.anchors.containsKey("B"));
    assertThat(late.status("gone").getPresence()).isEqualTo(NodeStatus.Presence.LEFT);
    // No row comes, so the nodes that move must be started from their checkpoints.
    awaitBalance();
    assertThat(Crowd.names()).allMatch(node -> crowd.lives.get(node).size() == 1);

    for (int i = 0; i < Crowd.SIZE; i++) {
      server(i % 3).submit(range(0, Crowd.name(i), Crowd.name((i + 1) % Crowd.SIZE), 3));
    }
    for (Server server : servers) {
      await(
          "both ends have each range",
          () ->
              Crowd.names().stream()
                  .allMatch(node -> server.status(node).getEstimate().getFloor() == 2));
    }
  }

  @Test
  void clustersThatWereFoundedApartBecomeOneAndCarryLargeMessages() {
    links.cut(0, 1, 2);
    links.cut(1, 2);
    servers.forEach(Server::start);
    await(
        "each is up alone",
        () -> servers.stream().allMatch(it -> it.swarm.isReady() && it.sees(1)));
    links.heal();
    await("one cluster", this::areOne);

    Set<String> met = ConcurrentHashMap.newKeySet();
    Members asker = server(0).swarm.members();
    asker.onMeeting(met::add);
    server(1)
        .swarm
        .members()
        .serve("echo", (from, message) -> CompletableFuture.completedFuture(message));
    server(2).swarm.members().serve("echo", (from, message) -> new CompletableFuture<>());
    byte[] bytes = new byte[3_000_001];
    new Random(1).nextBytes(bytes);

    Replies replies =
        asker
            .askAll("echo", ByteString.copyFrom(bytes), Duration.ofSeconds(10))
            .toCompletableFuture()
            .join();
    assertThat(replies.missing()).containsExactly(fronts.get(2).toString());
    assertThat(replies.answers().get(fronts.get(1).toString()).equals(ByteString.copyFrom(bytes)))
        .isTrue();
    assertThat(met).containsExactlyInAnyOrder(fronts.get(1).toString(), fronts.get(2).toString());
  }

  @Test
  void anIslandServesWhatItHearsAndBringsItBack() {
    startAll();
    walk();
    Server island = server(0);
    links.cut(0, 1, 2);
    Map<String, Integer> atCut = Map.copyOf(crowd.accepted);
    double serving =
        await(
            "both sides serve",
            15,
            () ->
                IntStream.range(0, Crowd.SIZE)
                    .allMatch(
                        i ->
                            server(i % 3).status(Crowd.name(i)).getEstimate().getX()
                                > atCut.get(Crowd.name(i)) + 4));
    assertThat(island.view().island()).isTrue();
    assertThat(server(1).view().island()).isFalse();
    island.submit(fix(0, "newcomer", 7, 0));
    await("the cut has lasted", () -> crowd.accepted.get("n0") > atCut.get("n0") + 30);
    links.heal();
    double rejoined = await("one cluster", 30, this::areOne);
    System.out.println(
        "island: serving after " + serving + " s, rejoined after " + rejoined + " s");
    await("the newcomer is known", () -> server(1).status("newcomer").getEstimate().getX() == 7);
    island.submit(Samples.leave(0, "newcomer"));
    awaitBalance();
    crowd.close();
    // The rows between a node's last checkpoint and the cut are lost: at most 5 s of them.
    for (String node : Crowd.names()) {
      int sent = crowd.accepted.get(node);
      await(node + " has its rows", () -> server(2).status(node).getEstimate().getX() >= sent - 10);
      assertThat(server(2).status(node).getEstimate().getX()).isLessThanOrEqualTo(sent);
    }
  }

  @Test
  void aOneWayCutPartsTwoMembersUntilItEnds() {
    startAll();
    walk();
    links.cutOneWay(0, 1);
    BooleanSupplier parted =
        () ->
            server(2).sees(2)
                && servers.stream().filter(it -> it.sees(1) && it.view().island()).count() == 1
                && servers.stream().filter(it -> it.sees(2) && !it.view().island()).count() == 2;
    await("one of the two is an island", parted);
    await(
        "each side runs the nodes",
        () -> servers.stream().mapToInt(Server::load).sum() == 2 * Crowd.SIZE);
    await("one of the two is an island", parted);
    int rows = crowd.accepted.get("n0");
    while (crowd.accepted.get("n0") < rows + 12) {
      assertThat(server(2).sees(2)).as("the larger side is left in peace").isTrue();
      LockSupport.parkNanos(50_000_000);
    }
    links.heal();
    await("one cluster", 30, this::areOne);
    awaitBalance();
  }
}
