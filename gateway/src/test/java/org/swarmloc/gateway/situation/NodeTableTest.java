package org.swarmloc.gateway.situation;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.swarmloc.runtime.wire.NodeStatus;

class NodeTableTest {
  private final NodeTable table = new NodeTable((status, now) -> false);

  private void hear(String id, double time) {
    table.put(NodeStatus.newBuilder().setId(id).setLastHeard(time).build(), time);
  }

  @Test
  void aReaderWhoIsBehindGetsOnlyTheLatestOfEachNode() {
    hear("resting", 0);
    long seen = table.all().version();
    for (int time = 1; time <= 1000; time++) {
      hear("moving", time);
    }
    assertThat(table.since(seen).orElseThrow().nodes())
        .extracting(view -> view.status().getLastHeard())
        .containsExactly(1000.0);
  }

  @Test
  void silenceIsAChangeAtTenSecondsAndAfterTwoMinutes() {
    hear("a", 0);
    long seen = table.all().version();
    table.age(9.9);
    assertThat(table.since(seen).orElseThrow().nodes()).isEmpty();
    table.age(10);
    assertThat(table.since(seen).orElseThrow().nodes().get(0).presence()).isEqualTo(Presence.STALE);
    table.age(121);
    assertThat(table.get("a").orElseThrow().presence()).isEqualTo(Presence.GONE);
  }

  @Test
  void aNodeThatReturnedIsNotReportedRemoved() {
    hear("a", 0);
    hear("b", 0);
    table.remove("a");
    table.remove("b");
    hear("a", 1);
    assertThat(table.since(0).orElseThrow().removed()).containsExactly("b");
  }

  @Test
  void aReaderWhoMissedTooManyRemovalsMustStartAgain() {
    for (int i = 0; i <= 10_000; i++) {
      hear("n" + i, 0);
      table.remove("n" + i);
    }
    assertThat(table.since(1)).isEmpty();
    assertThat(table.since(2)).isPresent();
  }
}
