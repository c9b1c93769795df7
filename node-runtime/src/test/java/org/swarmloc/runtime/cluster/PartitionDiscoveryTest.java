package org.swarmloc.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.swarmloc.runtime.cluster.Member.Status.UNREACHABLE;
import static org.swarmloc.runtime.cluster.Member.Status.UP;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.slf4j.helpers.NOPLogger;
import org.swarmloc.runtime.wire.LoadReport;
import org.swarmloc.runtime.wire.Probe;

/** Who downs whom, who joins whom, and who is an island. */
class PartitionDiscoveryTest {
  private static Probe probe(boolean hears, String... side) {
    return Probe.newBuilder().setHearsYou(hears).addAllSide(List.of(side)).build();
  }

  /** Of members a, b and c, those in the first string are heard, and those in the second not. */
  private static List<ClusterSystem.Peer> peers(String heard, String silent) {
    return (heard + silent)
        .chars()
        .mapToObj(
            c ->
                new ClusterSystem.Peer(
                    Character.toString(c), c, heard.indexOf(c) >= 0 ? UP : UNREACHABLE))
        .toList();
  }

  private static int roundsToDown(String self, List<ClusterSystem.Peer> peers) {
    var downing = new Downing(self);
    return IntStream.range(0, 100)
        .filter(round -> !downing.judge(peers).isEmpty())
        .findFirst()
        .orElse(-1);
  }

  @Test
  void theLowerOfTwoJudgesFirstAndAMinorityLast() {
    assertThat(
            List.of(
                roundsToDown("a", peers("ac", "b")),
                roundsToDown("b", peers("bc", "a")),
                roundsToDown("a", peers("a", "bc"))))
        .isSorted()
        .doesNotHaveDuplicates()
        .allMatch(rounds -> rounds > 0);
    assertThat(roundsToDown("c", peers("abc", ""))).isEqualTo(-1);
  }

  @Test
  void ofServersThatStartTogetherOnlyTheLowestFounds() {
    var a = new PartitionDiscovery("a");
    var b = new PartitionDiscovery("b");
    a.hear("b", probe(true), 0);
    b.hear("a", probe(true), 0);
    assertThat(a.choose(Set.of("b"), 0)).contains("a");
    assertThat(a.choose(Set.of("b", "down"), 1)).isEmpty();
    assertThat(a.choose(Set.of("b", "down"), 6)).contains("a");
    assertThat(b.choose(Set.of("a", "down"), 6)).isEmpty();
    b.hear("a", probe(true, "a"), 6);
    assertThat(b.choose(Set.of("a", "down"), 6)).contains("a");
  }

  @Test
  void aSideIsJoinedOnlyIfItIsBetterAndAllOfItAnswers() {
    var a = new PartitionDiscovery("a");
    a.hear("b", probe(true, "b"), 0);
    assertThat(a.isOutranked(List.of("a"), 0) || a.isOutranked(List.of("a"), 1)).isFalse();

    a.hear("b", probe(true, "b", "c"), 1);
    assertThat(a.probes(List.of("a"), Set.of(), 1)).containsOnlyKeys("b", "c");
    a.hear("c", probe(false, "b", "c"), 1);
    assertThat(a.isOutranked(List.of("a"), 1) || a.isOutranked(List.of("a"), 2)).isFalse();

    a.hear("c", probe(true, "b", "c"), 2);
    assertThat(a.isOutranked(List.of("a"), 2)).isFalse();
    assertThat(a.isOutranked(List.of("a"), 3)).isTrue();
  }

  @Test
  void aListedMemberThatKeepsHailingFromAnotherClusterIsADeserter() {
    var a = new PartitionDiscovery("a");
    List<String> side = List.of("a", "b", "c", "d");
    a.hear("c", probe(true, "c"), 0);
    for (int second = 0; second < 6; second++) {
      a.hear("b", probe(true, "b"), second);
      a.hear("d", probe(true), second);
      assertThat(a.inOtherClusters(side, second)).isEqualTo(second < 4 ? List.of() : List.of("b"));
    }
  }

  @Test
  void aSideIsAnIslandWhenItMissesHalfAndNobodyMissesOneWhoLeft() {
    var directory =
        new MemberDirectory(
            "a", List.of(new HostPort("localhost", 1)), List.of(), NOPLogger.NOP_LOGGER);
    directory.update(peers("abc", ""), 0);
    directory.update(peers("ab", ""), 1);
    assertThat(directory.view().island()).isFalse();
    assertThat(directory.view().members().get(2).status()).isEqualTo(Member.Status.LOST);
    directory.update(peers("a", "b"), 2);
    assertThat(directory.view().island()).isTrue();

    directory.update(peers("abc", ""), 3);
    List.of("b", "c")
        .forEach(name -> directory.hear(name, LoadReport.newBuilder().setLeaving(true).build()));
    directory.update(peers("a", "b"), 4);
    assertThat(directory.view().island()).isFalse();
    assertThat(directory.absent()).containsExactly("127.0.0.1:1", "c");
  }
}
