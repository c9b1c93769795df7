package org.swarmloc.chaos.virtual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.wire.MemberMessage;
import org.swarmloc.runtime.wire.NodeStatus;

/** Placement, copies, hand-overs and tombstones, with the members' real classes in virtual time. */
class SimulatedClusterTest {
  private static final int NODES = 12;

  private VirtualRig rig;
  private int members;
  private Predicate<Object> lost = message -> false;
  private final Map<String, Long> accepted = new HashMap<>();
  private final Map<String, Set<Long>> lives = new HashMap<>();

  private void start(int count, int maxNodes, long seed) {
    members = count;
    var settings = new MemberSettings(count, Site.empty(), Filters.standard(), maxNodes);
    rig = new VirtualRig(settings, new Random(seed), message -> lost.test(message));
  }

  private Measurement fix(String node, double x) {
    var fix = Measurement.Fix.newBuilder().setX(x).setY(0).setSigma(1);
    return Measurement.newBuilder().setNode(node).setTime(rig.now()).setFix(fix).build();
  }

  private Measurement leave(String node) {
    return fix(node, 0).toBuilder().setLeave(Measurement.Leave.getDefaultInstance()).build();
  }

  private void send(int member, Measurement row) {
    rig.send(
        member, List.of(row), taken -> accepted.merge(row.getNode(), taken ? 1L : 0, Long::sum));
  }

  private void rest(double seconds) {
    rig.runUntil(rig.now() + seconds);
  }

  /** Node i stands at x = 10 i, and tells its member so twice a second. */
  private void report(double seconds, IntUnaryOperator memberOf) {
    for (int step = 0; step < 2 * seconds; step++) {
      for (int i = 0; i < NODES; i++) {
        send(memberOf.applyAsInt(i), fix("n" + i, 10 * i));
      }
      rest(0.5);
      shownBy(memberOf.applyAsInt(0))
          .forEach(
              (id, it) -> lives.computeIfAbsent(id, unused -> new HashSet<>()).add(it.getLife()));
    }
  }

  private Map<String, NodeStatus> shownBy(int member) {
    return rig.machine(member).process().orElseThrow().screen().statuses();
  }

  private Set<String> runBy(int member) {
    return rig.machine(member).process().orElseThrow().view().hosted();
  }

  private List<Integer> holders(String node) {
    return IntStream.rangeClosed(1, members)
        .filter(
            it ->
                rig.machine(it).process().isPresent()
                    && rig.machine(it).loadAll().containsKey("node/" + node))
        .boxed()
        .toList();
  }

  private void assertEachRowCountedOnceInOneLife(int member) {
    rest(2);
    assertThat(lives).hasSize(NODES).allSatisfy((node, own) -> assertThat(own).hasSize(1));
    accepted.forEach(
        (node, rows) -> assertThat(rig.rowsTaken(member, node)).containsEntry("fix", rows));
  }

  @Test
  void aNodeFollowsItsRowsAndHasThreeCopiesOfWhichItsOwnerKeepsOne() {
    start(6, 100, 1);
    report(10, node -> 1 + node % 6);
    assertThat(runBy(2)).containsExactlyInAnyOrder("n1", "n7");

    report(50, node -> 1 + (node + 1) % 6);

    assertThat(runBy(2)).containsExactlyInAnyOrder("n0", "n6");
    for (int node = 0; node < NODES; node++) {
      // The third in rank may have been given an earlier owner's copy to keep.
      assertThat(holders("n" + node)).hasSizeBetween(3, 4).contains(1 + (node + 1) % 6);
    }
    assertEachRowCountedOnceInOneLife(4);
  }

  @Test
  void rowsThatComeInAtRandomMembersMoveNoNode() {
    start(3, 100, 1);
    var random = new Random(1);
    report(20, node -> 1 + random.nextInt(3));
    Set<String> before = runBy(1);

    report(20, node -> 1 + random.nextInt(3));

    assertThat(runBy(1)).isNotEmpty().isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.25, 0.5, 0.75, 1, 1.25})
  void aHandOverWaitsForAMemberThatIsPaused(double after) {
    start(4, 100, 2);
    report(6, node -> 1 + node % 4);
    var pause = new FaultKind.Pause(2);

    rig.begin(new FaultKind.Stop(1));
    rest(after);
    rig.begin(pause);
    report(3.5, node -> 3 + node % 2);
    rig.end(pause);
    report(10, node -> 3 + node % 2);

    assertThat(rig.machine(1).process()).isEmpty();
    assertEachRowCountedOnceInOneLife(2);
  }

  @Test
  void aHandOverIsRepeatedUntilItIsConfirmed() {
    start(3, 100, 3);
    report(6, node -> 1 + node % 3);

    lost =
        it -> it instanceof MemberMessage sent && sent.getPiece().getTopic().equals("swarm.copies");
    rig.begin(new FaultKind.Stop(1));
    report(4, node -> 2 + node % 2);
    lost = it -> false;
    report(12, node -> 2 + node % 2);

    assertEachRowCountedOnceInOneLife(2);
  }

  @Test
  void theLastStatusThatWasLostOnItsWayIsSentAgain() {
    start(2, 100, 1);
    report(2, node -> 1);

    lost = it -> it instanceof MemberMessage sent && sent.getFrom().endsWith("1");
    send(1, leave("n0"));
    rest(0.3);
    lost = it -> false;
    rest(7);

    assertThat(shownBy(2).get("n0").getPresence()).isEqualTo(NodeStatus.Presence.LEFT);
  }

  /** With more than 1,012, the first nodes' tombstones have given way. */
  @ParameterizedTest
  @ValueSource(ints = {NODES, 1100})
  void nodesThatWereReplacedWhileAMemberWasAwayDoNotReturnWithIt(int newcomers) {
    start(2, NODES, 1);
    report(6, node -> 1 + node % 2);
    var stop = new FaultKind.Stop(2);
    rig.begin(stop);
    rest(5);
    IntStream.range(0, NODES).forEach(node -> send(1, leave("n" + node)));
    rest(1);
    for (int i = 0; i < newcomers; i++) {
      send(1, leave("new" + i));
      rest(0.12);
    }
    Set<String> kept = shownBy(1).keySet();

    rig.end(stop);
    for (int i = 0; i < 30; i++) {
      rest(0.5);
      assertThat(shownBy(1).keySet())
          .isEqualTo(kept)
          .hasSize(NODES)
          .noneMatch(it -> it.matches("n[0-9]+"));
    }

    assertThat(shownBy(2).keySet()).isEqualTo(kept);
    assertThat(runBy(2)).isEmpty();
  }

  @Test
  void aMemberThatJoinsShowsSilentNodesWithoutWaitingForTheirNextStatus() {
    start(2, 100, 1);
    var stop = new FaultKind.Stop(2);
    rig.begin(stop);
    rest(2);
    for (int node = 0; node < NODES; node++) {
      send(1, fix("n" + node, 0));
      rest(0.4);
    }
    rest(10);

    rig.end(stop);
    while (!rig.isReady(2)) {
      rest(0.1);
    }
    rest(0.5);

    assertThat(shownBy(2)).hasSize(NODES);
  }

  @Test
  void aSideWithNoCopyStartsANodeFromItsLastStatus() {
    start(6, 100, 1);
    report(6, node -> 1);
    String node =
        IntStream.range(1, NODES)
            .mapToObj(i -> "n" + i)
            .filter(it -> !holders(it).contains(6))
            .findFirst()
            .orElseThrow();
    NodeStatus before = shownBy(6).get(node);

    rig.begin(new FaultKind.Partition(List.of(6), false));
    rest(12);

    NodeStatus after = shownBy(6).get(node);
    assertThat(runBy(6)).contains(node);
    assertThat(after.getLife()).isNotEqualTo(before.getLife());
    assertThat(after.getLastHeard()).isEqualTo(before.getLastHeard());
    assertThat(after.getEstimate().getX()).isCloseTo(before.getEstimate().getX(), within(0.5));
    assertThat(after.getEstimate().getCovXx()).isGreaterThan(before.getEstimate().getCovXx());
  }

  @Test
  void copiesAreMadeAgainAsMembersCrashOneByOne() {
    start(6, 100, 1);
    report(6, node -> 1);
    IntStream.range(0, NODES).forEach(node -> send(1, leave("n" + node)));
    rest(2);

    for (int member = 1; member <= 3; member++) {
      rig.begin(new FaultKind.Crash(member, true));
      rest(12);
      for (int node = 0; node < NODES; node++) {
        assertThat(holders("n" + node)).hasSize(3);
      }
    }
  }

  private static String release1(String file) {
    try {
      return Files.readString(Path.of("src/test/resources/release-1-cluster", file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void aClusterThatRelease1StoredStartsWhole() {
    members = 4;
    var settings =
        new MemberSettings(
            members, Site.parse("site", release1("site.geojson")), Filters.standard(), 100);
    rig =
        new VirtualRig(
            settings,
            new Random(1),
            lost,
            machine ->
                release1("member-" + machine.number() + ".txt")
                    .lines()
                    .map(line -> line.split(" ", 2))
                    .forEach(
                        entry ->
                            machine.put(
                                entry[0],
                                ByteString.copyFrom(Base64.getDecoder().decode(entry[1])))));
    // A row for the node that had left shows that its filter is there too.
    send(4, fix("n3", 0).toBuilder().setJoin(Measurement.Join.getDefaultInstance()).build());
    rest(35);

    assertThat(rig.failures()).isEmpty();
    for (int member = 1; member <= members; member++) {
      assertThat(rig.machine(member).loadAll()).containsKey("anchor/A");
      assertThat(rig.machine(member).process().orElseThrow().view().up()).isEqualTo(members);
      for (int node = 0; node < 4; node++) {
        assertThat(shownBy(member).get("n" + node).getEstimate().getX())
            .isCloseTo(3 + 4 * node, within(1.0));
        assertThat(holders("n" + node)).hasSizeBetween(3, 4);
      }
    }
  }

  @Test
  void aReceiptGoesOnlyToItsSenderAndAHeardNodesRowsCrossNoLink() {
    start(3, 100, 1);
    Set<String> topics = new HashSet<>();
    lost =
        it -> {
          if (it instanceof MemberMessage sent) {
            topics.add(sent.getPiece().getTopic() + " from " + sent.getFrom());
          }
          return false;
        };
    report(6, node -> 1 + node % 3);
    assertThat(topics).noneMatch(it -> it.contains("receipts"));

    int[] receipts = {0};
    lost =
        it -> {
          receipts[0] +=
              it instanceof MemberMessage sent
                      && sent.getPiece().getTopic().equals("swarm.receipts")
                  ? 1
                  : 0;
          return false;
        };
    send(2, fix("n0", 0));
    rest(1);

    assertThat(receipts[0]).isEqualTo(1);
  }
}
