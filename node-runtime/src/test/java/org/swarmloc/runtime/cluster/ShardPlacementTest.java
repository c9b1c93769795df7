package org.swarmloc.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.swarmloc.runtime.wire.LoadReport;

class ShardPlacementTest {
  private double now;
  private Member.Status statusOfA = Member.Status.UP;
  private final ShardPlacement placement =
      new ShardPlacement(
          () ->
              new ClusterView(
                  "a",
                  List.of(
                      new Member("a", statusOfA, Member.Load.NONE),
                      new Member("b", Member.Status.UP, Member.Load.NONE)),
                  false),
          () -> now);

  /** The counts are of shards 0, 1 and so on. */
  private void hear(String member, int... rows) {
    var report = LoadReport.newBuilder();
    IntStream.range(0, rows.length)
        .forEach(shard -> report.addShards(shard).addShardRows(rows[shard]));
    placement.hear(member, report.build());
  }

  private static Map<String, List<Integer>> allOnA(int shards) {
    return Map.of("a", IntStream.range(0, shards).boxed().toList(), "b", List.of());
  }

  @Test
  void aShardMovesOnlyForAClearLeadAndWhileEveryMemberReports() {
    hear("a", 0, 0, 10, 10);
    hear("b", 3, 4, 33, 34);
    assertThat(placement.rebalance(allOnA(4))).containsExactly(1, 3);

    now = 3;
    hear("b", 3, 4, 33, 34);
    assertThat(placement.rebalance(allOnA(4))).isEmpty();
  }

  @Test
  void aShardStartsWhereItIsHeardOrElseWhereItIsAskedFor() {
    hear("b", 1);
    assertThat(placement.allocate(0, "a", allOnA(0))).isEqualTo("b");
    assertThat(placement.allocate(1, "a", allOnA(0))).isEqualTo("a");
    assertThat(placement.allocate(1, "b", allOnA(0))).isEqualTo("b");
  }

  @Test
  void aMemberThatHearsEverythingSharesItOnlyOnceItIsBusy() {
    hear("b");
    hear("a", IntStream.generate(() -> 1000).limit(10).toArray());
    assertThat(placement.rebalance(allOnA(10))).as("at 1,000 rows a second").isEmpty();

    hear("a", IntStream.generate(() -> 10_000).limit(10).toArray());
    assertThat(placement.rebalance(allOnA(10))).as("down to 1.4 even shares").hasSize(3);
    assertThat(placement.allocate(9, "", allOnA(7))).isEqualTo("b");
  }

  @Test
  void aMemberThatLeavesGivesUpAFewAtATimeThoughItHearsThem() {
    statusOfA = Member.Status.LEAVING;
    hear("a", 50);
    hear("b");
    assertThat(placement.rebalance(allOnA(100))).containsExactly(0, 1, 2, 3);
    var halfPlaced = Map.of("a", List.of(4, 5), "b", List.of(0, 1, 2));
    assertThat(placement.rebalance(halfPlaced)).as("while shard 3 waits for a home").isEmpty();
    assertThat(placement.allocate(0, "a", allOnA(0))).isEqualTo("b");
  }
}
