package org.swarmloc.runtime.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.swarmloc.runtime.TestRows.fix;
import static org.swarmloc.runtime.TestRows.range;
import static org.swarmloc.runtime.live.TestMember.await;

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
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.TestRows;
import org.swarmloc.runtime.cluster.ClusterSettings;
import org.swarmloc.runtime.cluster.HostPort;
import org.swarmloc.runtime.cluster.MemberReplies;
import org.swarmloc.runtime.cluster.Members;
import org.swarmloc.runtime.wire.NodeStatus;

/** Three members in one JVM, with a switch between them. */
@Timeout(300)
class ClusterIT {
  private final CuttableProxy links = new CuttableProxy();
  private final CountingNodes crowd = new CountingNodes();
  private final List<TestMember> servers = new ArrayList<>();
  private final List<HostPort> fronts = new ArrayList<>();

  @BeforeEach
  void wire() throws IOException {
    List<HostPort> binds = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      binds.add(new HostPort(HostPort.LOOPBACK, TestMember.freePort()));
      fronts.add(new HostPort(HostPort.LOOPBACK, links.front(i, binds.get(i).port())));
    }
    for (int i = 0; i < 3; i++) {
      var cluster =
          new ClusterSettings(binds.get(i), Optional.of(fronts.get(i)), fronts, Optional.empty());
      Config caller =
          ConfigFactory.parseMap(
              Map.of(
                  "pekko.remote.artery.advanced.tcp.outbound-client-hostname",
                  CuttableProxy.callingAddress(i)));
      var server = new TestMember(LiveSettings.DEFAULTS.withCluster(cluster).withPekko(caller));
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

  private TestMember server(int index) {
    return servers.get(index);
  }

  private boolean areOne() {
    return servers.stream().allMatch(it -> it.sees(3) && !it.view().island() && it.swarm.isReady());
  }

  private void startAll() {
    servers.forEach(TestMember::start);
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
            servers.stream().allMatch(it -> it.load() >= CountingNodes.SIZE / 5)
                && servers.stream().mapToInt(TestMember::load).sum() == CountingNodes.SIZE);
  }

  @Test
  void anyMemberTakesAnyRowAndAllHearOfIt() {
    server(0).start();
    server(1).start();
    await("two are one", () -> server(0).sees(2) && server(1).sees(2));
    for (int i = 0; i < CountingNodes.SIZE; i++) {
      server(i % 2).submit(fix(0, CountingNodes.name(i), 1, 0));
    }
    server(0).submit(fix(0, "gone", 5, 0), TestRows.leave(0, "gone"), range(0, "A", "B", 10.2));
    Site changed =
        server(1)
            .swarm
            .changeSite(
                TestRows.site(
                    "",
                    TestRows.anchor("A", 0, 0),
                    TestRows.anchor("B", 10, 0),
                    TestRows.anchor("D", 5, 5)));
    await(
        "the anchors learn",
        () -> server(0).anchors.containsKey("B") && server(1).anchors.containsKey("B"));

    TestMember late = server(2);
    late.site = Site.empty();
    late.start().swarm.whenReady().toCompletableFuture().join();
    assertThat(late.swarm.site().geoJson()).isEqualTo(changed.geoJson());
    assertThat(server(0).swarm.site().geoJson()).isEqualTo(changed.geoJson());
    await(
        "the latecomer knows all",
        () -> late.nodes.size() == CountingNodes.SIZE + 1 && late.anchors.containsKey("B"));
    assertThat(late.status("gone").getPresence()).isEqualTo(NodeStatus.Presence.LEFT);
    // No row comes after these, so the nodes that move must be started from their checkpoints.
    Measurement[] burst =
        IntStream.range(0, 20 * CountingNodes.SIZE / 3)
            .mapToObj(i -> TestRows.odometry(0, CountingNodes.name(i / 20), i % 20))
            .toArray(Measurement[]::new);
    late.submit(burst);
    awaitBalance();
    assertThat(CountingNodes.names()).allMatch(node -> crowd.lives.get(node).size() == 1);

    for (int i = 0; i < CountingNodes.SIZE; i++) {
      server(i % 3)
          .submit(
              range(0, CountingNodes.name(i), CountingNodes.name((i + 1) % CountingNodes.SIZE), 3));
    }
    for (TestMember server : servers) {
      await(
          "both ends have each range",
          () ->
              CountingNodes.names().stream()
                  .allMatch(node -> server.status(node).getEstimate().getFloor() == 2));
    }
  }

  @Test
  void clustersThatWereFoundedApartBecomeOneAndCarryLargeMessages() {
    links.cut(0, 1, 2);
    links.cut(1, 2);
    servers.forEach(TestMember::start);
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

    MemberReplies replies =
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
    crowd.waitRows(10);
    TestMember island = server(0);
    links.cut(0, 1, 2);
    Map<String, Integer> atCut = Map.copyOf(crowd.accepted);
    double serving =
        await(
            "both sides serve",
            15,
            () ->
                IntStream.range(0, CountingNodes.SIZE)
                    .allMatch(
                        i ->
                            server(i % 3).status(CountingNodes.name(i)).getEstimate().getX()
                                > atCut.get(CountingNodes.name(i)) + 4));
    assertThat(island.view().island()).isTrue();
    assertThat(server(1).view().island()).isFalse();
    island.submit(fix(0, "newcomer", 7, 0));
    await("the cut has lasted", () -> crowd.accepted.get("n0") > atCut.get("n0") + 30);
    links.heal();
    double rejoined = await("one cluster", 30, this::areOne);
    System.out.println(
        "island: serving after " + serving + " s, rejoined after " + rejoined + " s");
    await("the newcomer is known", () -> server(1).status("newcomer").getEstimate().getX() == 7);
    island.submit(TestRows.leave(0, "newcomer"));
    awaitBalance();
    crowd.close();
    // The rows between a node's last checkpoint and the cut are lost: at most 5 s of them.
    for (String node : CountingNodes.names()) {
      int sent = crowd.accepted.get(node);
      await(node + " has its rows", () -> server(2).status(node).getEstimate().getX() >= sent - 10);
      assertThat(server(2).status(node).getEstimate().getX()).isLessThanOrEqualTo(sent);
    }
    await(
        "those that ran where they are heard have lost none",
        () ->
            CountingNodes.names().stream()
                    .filter(
                        it -> server(2).status(it).getEstimate().getX() == crowd.accepted.get(it))
                    .count()
                > 0.8 * CountingNodes.SIZE);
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
        () -> servers.stream().mapToInt(TestMember::load).sum() == 2 * CountingNodes.SIZE);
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
