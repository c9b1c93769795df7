package org.swarmloc.runtime.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.swarmloc.runtime.TestRows.fix;
import static org.swarmloc.runtime.TestRows.range;

import com.typesafe.config.ConfigFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.TestRows;
import org.swarmloc.runtime.TraceFilter;
import org.swarmloc.runtime.wire.AnchorStatus;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.Source;

/** Through the real actors, with every message between them serialised. */
@Timeout(120)
class LiveSwarmTest {
  private static final Map<String, NodeStatus> NODES = new ConcurrentHashMap<>();
  private static final Map<String, AnchorStatus> ANCHORS = new ConcurrentHashMap<>();
  private static final Map<String, String> FAILURES = new ConcurrentHashMap<>();
  private static final CompletableFuture<Boolean> STALL = new CompletableFuture<>();

  private static final LiveSwarm SWARM =
      LiveSwarm.start(
          TestRows.SITE,
          TraceFilter.FACTORY,
          LiveSettings.DEFAULTS
              .withMaxRowsInFlight(10)
              .withPekko(ConfigFactory.parseString("pekko.actor.serialize-messages=on")),
          new SwarmListener() {
            @Override
            public void node(NodeStatus status) {
              NODES.put(status.getId(), status);
              if (status.getId().equals("stalled")) {
                STALL.join();
              }
            }

            @Override
            public void anchor(AnchorStatus status) {
              ANCHORS.put(status.getId(), status);
            }

            @Override
            public void failed(String node, String cause) {
              FAILURES.put(node, cause);
            }
          });

  @AfterAll
  static void stop() {
    SWARM.close();
    assertThat(SWARM.isReady()).isFalse();
  }

  private static List<Verdict> submit(Measurement... rows) {
    return SWARM.submit(Arrays.stream(rows).map(it -> it.toBuilder().clearTime().build()).toList());
  }

  private static NodeStatus node(String id) {
    return NODES.getOrDefault(id, NodeStatus.getDefaultInstance());
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(5);
    }
  }

  @Test
  void nodesExchangeAndReportToTheirAnchors() throws Exception {
    submit(fix(0, "a", 1, 0), fix(0, "b", 2, 0), range(0, "a", "b", 1), range(0, "A", "a", 1));
    await(() -> node("a").getPeersCount() > 0 && node("b").getPeersCount() > 0);
    await(() -> ANCHORS.containsKey("A"));

    assertThat(SWARM.isReady()).isTrue();
    assertThat(node("a").getPeersList()).extracting(Source::getId).containsExactly("b");
    assertThat(node("a").getAnchorsList()).extracting(Source::getId).containsExactly("A");
    assertThat(node("a").getSensorsList()).extracting(Source::getId).containsExactly("fix");
    assertThat(ANCHORS.get("A").getUsed()).isEqualTo(1);
  }

  @Test
  void aNodeKeepsItsLifeAndBeliefWhenTheSiteChanges() throws Exception {
    submit(fix(0, "c", 7, 0));
    await(() -> node("c").hasEstimate());
    long life = node("c").getLife();
    SWARM.changeSite(
        TestRows.site(
            "\"origin\":[8,50],", TestRows.anchor("A", 0, 0), TestRows.anchor("D", 5, 5)));
    submit(range(0, "c", "D", 1));
    await(() -> node("c").getAnchorsCount() > 0);

    assertThat(node("c").getLife()).isEqualTo(life);
    assertThat(node("c").getEstimate().getX()).isEqualTo(7);
    assertThat(node("c").getEstimate().hasLat()).isTrue();
  }

  @Test
  void aNodeWhoseFilterFailsStartsAgainAndLeaksNoRoom() throws Exception {
    submit(fix(0, "d", 1, 0), fix(0, "d", TraceFilter.POISON, 0), fix(0, "d", 2, 0));
    await(() -> node("d").hasReason() && SWARM.rowsInFlight() == 0);
    assertThat(FAILURES.get("d")).contains("cannot take FIX");

    submit(fix(0, "d", 3, 0));
    await(() -> node("d").hasEstimate());
    assertThat(node("d").getEstimate().getX()).isEqualTo(3);
  }

  @Test
  void aSwarmThatFallsBehindRefusesWorkUntilItHasCaughtUp() throws Exception {
    Measurement row = fix(0, "stalled", 1, 0);
    await(() -> SWARM.rowsInFlight() == 0);
    try {
      for (int i = 0; i < 10; i++) {
        assertThat(submit(row)).allMatch(Verdict.Accepted.class::isInstance);
      }
      assertThat(submit(row, row)).hasSize(2).allMatch(Verdict.Overloaded.class::isInstance);
    } finally {
      STALL.complete(true);
    }
    await(() -> SWARM.rowsInFlight() == 0);
    assertThat(submit(row)).allMatch(Verdict.Accepted.class::isInstance);
  }
}
