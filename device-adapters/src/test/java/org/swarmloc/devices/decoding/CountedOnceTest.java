package org.swarmloc.devices.decoding;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.Measurement;

class CountedOnceTest {
  private final Echoes echoes = new Echoes("dwm1001");

  private static Measurement range(String node, String peer) {
    var range = Measurement.Range.newBuilder().setPeer(peer).setRange(4.2);
    return Measurement.newBuilder().setNode(node).setRange(range).build();
  }

  @Test
  void aLogsOwnRowsAreAllTaken() {
    var own = new Echoes("swarmloc");
    own.repeats("topic 1", range("a", "b"), 10);
    assertThat(own.repeats("topic 2", range("b", "a"), 10)).isFalse();
  }

  @Test
  void aRangeThatTwoRadiosReportCountsOnceAndOneThatRecursCountsAgain() {
    assertThat(echoes.repeats("port 1", range("a", "b"), 10)).isFalse();
    assertThat(echoes.repeats("port 2", range("b", "a"), 10.01)).isTrue();
    assertThat(echoes.repeats("port 3", range("a", "b"), 10.02)).isTrue();
    assertThat(echoes.repeats("port 1", range("a", "b"), 10.1)).isFalse();
    assertThat(echoes.repeats("port 2", range("b", "a"), 12)).isFalse();
  }

  @Test
  void aSolvedPositionCountsOnlyWhileNoRangesCome() {
    Measurement fix =
        Measurement.newBuilder()
            .setNode("a")
            .setFix(Measurement.Fix.newBuilder().setX(1).setY(2))
            .build();
    assertThat(echoes.repeats("listener", fix, 9)).isFalse();
    echoes.repeats("tag", range("a", "b"), 10);
    assertThat(echoes.repeats("listener", fix, 11)).isTrue();
    assertThat(echoes.repeats("listener", fix, 16)).isFalse();
  }
}
