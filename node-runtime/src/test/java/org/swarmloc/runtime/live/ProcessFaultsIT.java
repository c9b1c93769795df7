package org.swarmloc.runtime.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.swarmloc.runtime.live.Server.await;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Three members as processes, with 300 nodes at 2 Hz, under real signals. */
@Timeout(600)
class ProcessFaultsIT {
  /** Seconds from row to row beyond which a node counts as paused: the limit of a clean move. */
  private static final double PAUSE = 2;

  private final Crowd crowd = new Crowd();
  private final List<Integer> ports = new ArrayList<>();
  private final List<MemberProcess> members = new CopyOnWriteArrayList<>();

  /** The first is the oldest. */
  @BeforeEach
  void start() throws IOException {
    for (int i = 0; i < 3; i++) {
      ports.add(Server.freePort());
    }
    members.add(new MemberProcess(ports.get(0), List.of(), crowd));
    await("the first is up", 120, () -> members.get(0).up == 1);
    members.add(new MemberProcess(ports.get(1), ports, crowd));
    members.add(new MemberProcess(ports.get(2), ports, crowd));
    await("one cluster", 120, () -> members.stream().allMatch(it -> it.up == 3));
    crowd.walk(
        (index, row) ->
            IntStream.range(index, index + 3).anyMatch(door -> members.get(door % 3).offer(row)));
    settle();
  }

  @AfterEach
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
            members.stream().allMatch(it -> it.up == 3 && it.load >= Crowd.SIZE / 5)
                && members.stream().mapToInt(it -> it.load).sum() == Crowd.SIZE);
    List<Integer> before;
    do {
      before = loads();
      crowd.waitRows(10);
    } while (!before.equals(loads()));
    members.forEach(member -> member.owned.clear());
    crowd.longestGap(Crowd.names());
    crowd.waitRows(2);
  }

  private List<Integer> loads() {
    return members.stream().map(member -> member.load).toList();
  }

  private void restart(int index) throws IOException {
    members.get(index).close();
    members.set(index, new MemberProcess(ports.get(index), ports, crowd));
    settle();
  }

  @Test
  void whicheverMemberIsKilledOnlyItsOwnNodesPause() throws Exception {
    // The oldest, and then the same again, which is now the youngest.
    for (String age : List.of("oldest", "youngest")) {
      Set<String> own = Set.copyOf(members.get(0).owned);
      List<String> others = Crowd.names().stream().filter(node -> !own.contains(node)).toList();
      Map<String, Double> behind = new HashMap<>();
      own.forEach(node -> behind.put(node, crowd.accepted.get(node) - crowd.x(node)));
      crowd.gaps.clear();
      crowd.lives.clear();
      members.get(0).signal("KILL");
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
      assertThat(own)
          .allMatch(node -> crowd.accepted.get(node) - crowd.x(node) <= behind.get(node) + 12);
      restart(0);
    }
  }

  @Test
  void aRollingRestartLosesNoRowAndEndsNoLife() throws Exception {
    List<Double> gaps = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      crowd.gaps.clear();
      members.get(i).stopCleanly();
      gaps.add(crowd.longestGap(Crowd.names()));
      crowd.gaps.clear();
      restart(i);
      gaps.add(crowd.longestGap(Crowd.names()));
    }
    System.out.println("rolling restart: longest gaps at each stop and start " + gaps + " s");
    crowd.close();
    await(
        "every row has counted once",
        () -> Crowd.names().stream().allMatch(node -> crowd.x(node) == crowd.accepted.get(node)));
    assertThat(crowd.lives.values()).allMatch(lives -> lives.size() == 1);
    assertThat(gaps).allMatch(gap -> gap < PAUSE);
  }

  @Test
  void aMemberThatIsPausedTakesNoOtherDown() throws Exception {
    Set<String> own = Set.copyOf(members.get(0).owned);
    List<String> others = Crowd.names().stream().filter(node -> !own.contains(node)).toList();
    members.forEach(member -> member.fewestUp = 3);
    crowd.gaps.clear();
    crowd.lives.clear();
    members.get(0).signal("STOP");
    crowd.waitRows(60);
    double back = crowd.longestGap(own);
    double rest = crowd.longestGap(others);
    members.get(0).signal("CONT");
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
    assertThat(members.subList(1, 3)).allMatch(member -> member.fewestUp == 2);
    assertThat(others).allMatch(node -> crowd.lives.get(node).size() == 1);
  }
}
