package org.swarmloc.estimators.fusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.centralised.CentralisedFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.world.Body.Gait;
import org.swarmloc.estimators.world.Rows;
import org.swarmloc.estimators.world.Score;
import org.swarmloc.estimators.world.World;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/** What the default filter promises among peers. */
class TeamTest {
  static Site siteOf(String kind) {
    return Site.parse(
        "test",
        """
        {"type": "FeatureCollection", "units": "m", "nodes": {"*": {"kind": "%s"}}, "features": []}
        """
            .formatted(kind));
  }

  /** Ranges say nothing of where the group is, so the mean of the three priors is the best. */
  @ParameterizedTest
  @CsvSource({
    "asset, 0.3, 0",
    "asset, 1, 0",
    "asset, 1, 0.3",
    "asset, 4, 0",
    "robot, 1, 0",
    "person, 2, 0.3"
  })
  void threeStillNodesNeverBeatTheMeanOfTheirPriors(String kind, double sigma, double loss) {
    assertThat(leastVariance(Filters.standard(), kind, sigma, loss))
        .isGreaterThanOrEqualTo(sigma * sigma / 3);
  }

  @Test
  void threeStillNodesStillGainFromEachOther() {
    assertThat(leastVariance(Filters.standard(), "asset", 1, 0)).isLessThan(0.5);
  }

  @Test
  void ignoringCorrelationFailsThatTest() {
    assertThat(leastVariance(CollaborativeFactory.ignoringCorrelation(), "asset", 1, 0))
        .isLessThan(1.0 / 30);
  }

  private static double leastVariance(
      FilterFactory factory, String kind, double sigma, double loss) {
    var world = new World(factory, siteOf(kind), 1).lossy(loss, loss);
    world.join("a", Gait.STILL, 0, 0).join("b", Gait.STILL, 10, 0).join("c", Gait.STILL, 5, 9);
    world.nodes().forEach(node -> world.fix(node, sigma));
    double least = Double.MAX_VALUE;
    for (int round = 0; round < 1000; round++) {
      world.advance(0.1).rangeAllPairs();
      for (String node : world.nodes()) {
        Estimate estimate = world.estimate(node);
        least = Math.min(least, Math.min(estimate.getCovXx(), estimate.getCovYy()));
      }
    }
    return least;
  }

  /**
   * b learns from a, and c from b, along one line. Then c meets a for the first time. With perfect
   * ranges the best for all is 1/3. Pairwise factors, which are zero for a first meeting, give 1/5.
   */
  @Test
  void nodesThatNeverMetKnowThatTheyShareAnError() {
    var world = new World(Filters.standard(), siteOf("asset"), 1);
    double sigma = 30;
    world.join("a", Gait.STILL, 0, 0).join("b", Gait.STILL, 1e3, 0).join("c", Gait.STILL, 2e3, 0);
    for (String node : world.nodes()) {
      world.filter(node).update(Rows.fix(0, node, world.truth(node).x(), 0, sigma));
    }
    world.range("a", "b").range("b", "c").range("c", "a");
    assertThat(world.estimate("c").getCovXx() / (sigma * sigma)).isGreaterThan(1.0 / 3);
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "0.3, 0.6"})
  void weakNodesArePlacedHonestlyWhateverTheNetworkDoes(double loss, double delay) {
    Score score = weakNodes(Filters::standard, loss, delay);
    assertThat(score.coverage95()).as("%s", score).isGreaterThan(0.9);
    assertThat(score.rmse())
        .isLessThan(2.5 * weakNodes(CentralisedFactory::new, loss, delay).rmse());
  }

  private static Score weakNodes(Supplier<FilterFactory> factory, double loss, double delay) {
    var score = new Score();
    for (long seed = 0; seed < 3; seed++) {
      World world = team(factory.get(), seed).lossy(loss, delay);
      for (int step = 0; step < 200; step++) {
        step(world);
        score.add(world, "c", "d", "e");
      }
    }
    return score;
  }

  @Test
  void aTeamWithNoAnchorsKnowsThatItDrifts() {
    assertThat(adrift(Filters.standard()).coverage95()).isGreaterThan(0.85);
    assertThat(adrift(CollaborativeFactory.ignoringCorrelation()).coverage95()).isLessThan(0.5);
  }

  private static Score adrift(FilterFactory factory) {
    var score = new Score();
    for (long seed = 0; seed < 6; seed++) {
      var world = new World(factory, siteOf("robot"), seed).lossy(0.2, 0.3);
      for (int i = 0; i < 5; i++) {
        world.join("n" + i, Gait.DRIVING, 12 * (i % 3), 12 * (i / 3)).fix("n" + i, 1);
      }
      for (int step = 0; step < 200; step++) {
        score.add(world.advance(0.5).rangeAllPairs(), world.nodes().toArray(String[]::new));
      }
    }
    return score;
  }

  @ParameterizedTest
  @CsvSource({"once", "always"})
  void aNodeWithAConfidentWrongFixDoesNotDragItsPeers(String told) {
    for (long seed = 0; seed < 2; seed++) {
      var honest = new Score();
      var lied = new Score();
      World without = team(Filters.standard(), seed);
      World with = team(Filters.standard(), seed).join("liar", Gait.STILL, 4, 4);
      for (int step = 0; step < 160; step++) {
        if (step == 0 || (told.equals("always") && step % 4 == 0)) {
          with.filter("liar").update(Rows.fix(with.time(), "liar", 24, 4, 0.05));
        }
        honest.add(step(without), "a", "b", "c", "d", "e");
        lied.add(step(with), "a", "b", "c", "d", "e");
      }
      assertThat(lied.rmse()).isLessThan(honest.rmse() + 0.15);
      assertThat(with.error("liar")).as("the liar is put right").isLessThan(1);
    }
  }

  @Test
  void aNodeWithNoFixIsPlacedByItsPeers() {
    World world = team(Filters.standard(), 3).join("late", Gait.WALKING, 7, 3);
    for (int step = 0; step < 40; step++) {
      step(world);
    }
    assertThat(world.error("late")).isLessThan(0.6);
  }

  @Test
  void aPeersOffsetIsLearntAsItsOwn() {
    World world = team(Filters.standard(), 2).offset("d", 0.5);
    for (int step = 0; step < 400; step++) {
      step(world);
    }
    assertThat(offset(world, "d") - offset(world, "c")).isCloseTo(0.5, within(0.15));
  }

  private static double offset(World world, String node) {
    var calibration = world.filter(node).calibration().orElseThrow();
    return calibration.getOffset() + 10 * calibration.getScale();
  }

  @Test
  void aSummaryThatMakesNoSenseChangesNothing() {
    World world = step(team(Filters.standard(), 1));
    var range =
        PeerRange.newBuilder()
            .setRow(Rows.range(world.time(), "a", "b", 10, 0.1))
            .setNumber(99)
            .build();
    PeerSummary sound = world.filter("b").summarize(range);
    Estimate before = world.estimate("a");
    for (PeerSummary damaged :
        List.of(
            sound.toBuilder().clearDetail().build(),
            sound.toBuilder().setDetail(sound.getDetail().substring(9)).build(),
            sound.toBuilder().setZ(Double.NaN).build())) {
      assertThat(world.filter("a").fuse(range, damaged)).isEqualTo(Filter.Outcome.OUTLIER);
    }
    assertThat(world.estimate("a")).isEqualTo(before);
  }

  @Test
  void messagesAndStateStayBoundedInACrowd() {
    var world = new World(Filters.standard(), siteOf("asset"), 1).join("hub", Gait.STILL, 0, 0);
    world.fix("hub", 1);
    for (int i = 0; i < 300; i++) {
      world.join("n" + i, Gait.STILL, 20 * Math.cos(i), 20 * Math.sin(i)).fix("n" + i, 1);
      world.range("hub", "n" + i);
    }
    var range = PeerRange.newBuilder().setRow(Rows.range(0, "hub", "n0", 20, 0.1)).build();
    assertThat(world.filter("hub").summarize(range).getSerializedSize()).isLessThan(3_000);
    assertThat(world.filter("hub").save().size()).isLessThan(120_000);
    assertThat(world.error("hub")).isLessThan(0.4);
  }

  /** Two nodes see the anchors, and three have only their peers. */
  private static World team(FilterFactory factory, long seed) {
    var world = new World(factory, seed);
    world.anchor("A", -8, -8).anchor("B", 20, -8).anchor("C", 20, 20).anchor("D", -8, 20);
    world.join("a", Gait.DRIVING, 0, 0).join("b", Gait.DRIVING, 12, 0);
    world.join("c", Gait.DRIVING, 0, 12).join("d", Gait.DRIVING, 12, 12);
    world.join("e", Gait.WALKING, 6, 20).nodes().forEach(node -> world.fix(node, 0.2));
    return world;
  }

  private static World step(World world) {
    return world.advance(0.25).rangeToAnchors("a").rangeToAnchors("b").rangeAllPairs();
  }
}
