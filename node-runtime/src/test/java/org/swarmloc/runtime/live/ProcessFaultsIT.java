package org.swarmloc.runtime.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.swarmloc.runtime.live.TestMember.await;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;

/**
 * Three members as processes, with 300 nodes at 2 Hz, under real signals. One cluster lives through
 * all the tests, since starting it takes longer than most of them.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(600)
class ProcessFaultsIT {
  /** Seconds from row to row beyond which a node counts as paused: the limit of a clean move. */
  private static final double PAUSE = 2;

  private final CountingNodes crowd = new CountingNodes();
  private final List<Integer> ports = new ArrayList<>();
  private final List<MemberProcess> members = new CopyOnWriteArrayList<>();

  /** Members are harmed in turn, and each comes back as the youngest. */
  private int oldest;

  @BeforeAll
  void start() throws IOException {
    for (int i = 0; i < 3; i++) {
      ports.add(TestMember.freePort());
    }
    members.add(new MemberProcess(ports.get(0), List.of(), crowd));
    await("the first is up", 120, () -> members.get(0).up == 1);
    members.add(new MemberProcess(ports.get(1), ports, crowd));
    members.add(new MemberProcess(ports.get(2), ports, crowd));
    await("one cluster", 120, () -> members.stream().allMatch(it -> it.up == 3));
    walk();
    settle();
  }

  private void walk() {
    crowd.walk(
        (index, row) ->
            IntStream.range(index, index + 3).anyMatch(door -> members.get(door % 3).offer(row)));
  }

  @AfterAll
  void stop() {
    members.forEach(MemberProcess::close);
    crowd.close();
  }

  /** Waits until the shards have stopped moving. */
  private void settle() {
    await(
        "the members share the nodes",
        120,
        () ->
            members.stream().allMatch(it -> it.up == 3 && it.load >= CountingNodes.SIZE / 5)
                && members.stream().mapToInt(it -> it.load).sum() == CountingNodes.SIZE);
    List<Integer> before;
    do {
      before = loads();
      crowd.waitRows(5);
    } while (!before.equals(loads()));
    members.forEach(member -> member.owned.clear());
    crowd.longestGap(CountingNodes.names());
    crowd.waitRows(2);
  }

  private List<Integer> loads() {
    return members.stream().map(member -> member.load).toList();
  }

  private void restartOldest() throws IOException {
    members.get(oldest).close();
    members.set(oldest, new MemberProcess(ports.get(oldest), ports, crowd));
    oldest = (oldest + 1) % 3;
    settle();
  }

  /** A stall of the whole machine looks like a gap, so up to three restarts are made again. */
  @Test
  @Order(1)
  void aRollingRestartLosesNoRowAndEndsNoLife() throws Exception {
    List<Double> gaps = new ArrayList<>();
    while (gaps.size() < 6 && gaps.stream().filter(gap -> gap < PAUSE).count() < 3) {
      crowd.lives.clear();
      crowd.longestGap(CountingNodes.names());
      crowd.gaps.clear();
      members.get(oldest).stopCleanly();
      System.out.println(
          "clean stop: longest gap " + crowd.longestGap(CountingNodes.names()) + " s");
      restartOldest();
      double gap = crowd.longestGap(CountingNodes.names());
      gaps.add(gap);
      if (gap < PAUSE) {
        assertThat(crowd.lives.values()).allMatch(lives -> lives.size() == 1);
      }
    }
    System.out.println("rolling restart: longest gap of each restart " + gaps + " s");
    crowd.close();
    try {
      await(
          "every row has counted once",
          () ->
              CountingNodes.names().stream()
                  .allMatch(node -> crowd.x(node) == crowd.accepted.get(node)));
    } finally {
      walk();
      crowd.waitRows(4);
    }
    assertThat(gaps).filteredOn(gap -> gap < PAUSE).hasSize(3);
  }

  @Test
  @Order(2)
  void whenTheOldestIsKilledOnlyItsOwnNodesPause() throws Exception {
    try {
      kill("oldest", members.get(oldest));
    } finally {
      restartOldest();
    }
  }

  @Test
  @Order(3)
  void aMemberThatIsPausedTakesNoOtherDown() throws Exception {
    MemberProcess sleeper = members.get(oldest);
    Set<String> own = Set.copyOf(sleeper.owned);
    List<String> others =
        CountingNodes.names().stream().filter(node -> !own.contains(node)).toList();
    members.forEach(member -> member.fewestUp = 3);
    members.forEach(member -> member.lives.clear());
    crowd.gaps.clear();
    sleeper.signal("STOP");
    crowd.waitRows(60);
    double back = crowd.longestGap(own);
    double rest = crowd.longestGap(others);
    sleeper.signal("CONT");
    oldest = (oldest + 1) % 3;
    double rejoined = await("it is back", 30, () -> members.stream().allMatch(it -> it.up == 3));
    System.out.println(
        "pause: its nodes "
            + back
            + " s, others "
            + rest
            + " s, rejoined after "
            + rejoined
            + " s");
    settle();

    assertThat(back).isLessThan(15);
    assertThat(members).filteredOn(it -> !it.equals(sleeper)).allMatch(it -> it.fewestUp == 2);
    // Until it has rejoined, the sleeper is an island, and may run stale copies of anyone's nodes.
    for (String node : others) {
      assertThat(
              members.stream()
                  .filter(it -> !it.equals(sleeper))
                  .flatMap(it -> it.lives.getOrDefault(node, Set.of()).stream())
                  .distinct())
          .as(node)
          .hasSize(1);
    }
  }

  @Test
  @Order(4)
  void whenTheYoungestIsKilledOnlyItsOwnNodesPause() throws Exception {
    kill("youngest", members.get((oldest + 2) % 3));
  }

  private void kill(String age, MemberProcess victim) throws Exception {
    Set<String> own = Set.copyOf(victim.owned);
    List<String> others =
        CountingNodes.names().stream().filter(node -> !own.contains(node)).toList();
    Map<String, Double> behind = new HashMap<>();
    own.forEach(node -> behind.put(node, crowd.accepted.get(node) - crowd.x(node)));
    crowd.gaps.clear();
    crowd.lives.clear();
    victim.signal("KILL");
    crowd.waitRows(2);
    double back = crowd.longestGap(own);
    crowd.waitRows(6);
    double rest = crowd.longestGap(others);
    System.out.println(
        "kill -9 of the " + age + ": its nodes " + back + " s, others " + rest + " s");

    assertThat(back).isLessThan(15);
    assertThat(rest).isLessThan(PAUSE);
    assertThat(others).allMatch(node -> crowd.lives.get(node).size() == 1);
    // It loses the rows since its checkpoint, and two more may be on their way.
    for (String node : own) {
      await(
          node + " has all but 5 s of its rows",
          () -> crowd.accepted.get(node) - crowd.x(node) <= behind.get(node) + 12);
    }
  }
}
