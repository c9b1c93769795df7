package org.swarmloc.estimators.fusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.swarmloc.estimators.fusion.TeamTest.siteOf;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.world.Body.Gait;
import org.swarmloc.estimators.world.Rows;
import org.swarmloc.estimators.world.Score;
import org.swarmloc.estimators.world.World;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Estimate;

/** What the default filter does with anchors, fixes and odometry. */
class LoneNodeTest {
  private static final List<AnchorSummary> SQUARE =
      List.of(
          Rows.anchor("A", 0, 0), Rows.anchor("B", 20, 0),
          Rows.anchor("C", 20, 20), Rows.anchor("D", 0, 20));

  @ParameterizedTest
  @EnumSource(Gait.class)
  void startsFromNothing(Gait gait) {
    var score = new Score();
    for (long seed = 0; seed < 10; seed++) {
      World world = field(seed).join("a", gait, 7, 12);
      for (int step = 0; step < 80; step++) {
        score.add(world.advance(0.25).rangeToAnchors("a"), "a");
      }
    }
    assertThat(score.rmse()).isLessThan(0.2);
    assertThat(score.coverage95()).isGreaterThan(0.9);
  }

  @Test
  void twoAnchorsNeverSettleWhichSideItIsOn() {
    var world = new World(Filters.standard(), siteOf("asset"), 1);
    world.anchor("A", 0, 0).anchor("B", 10, 0).join("a", Gait.STILL, 4, 6);
    for (int step = 0; step < 500; step++) {
      Estimate estimate = world.advance(0.2).rangeToAnchors("a").estimate("a");
      // Half of the weight at y = 6 and half at y = -6.
      assertThat(estimate.getCovYy()).isGreaterThan(25);
    }
    world.anchor("C", 5, 15).advance(0.2).rangeToAnchors("a");
    assertThat(world.error("a")).isLessThan(0.4);
    assertThat(world.estimate("a").getCovYy()).isLessThan(1);
  }

  @Test
  void aRoughFixSettlesIt() {
    var world = new World(Filters.standard(), siteOf("asset"), 1);
    world.anchor("A", 0, 0).anchor("B", 10, 0).join("a", Gait.STILL, 4, 6);
    world.filter("a").update(Rows.fix(0, "a", 7, 11, 5));
    for (int step = 0; step < 20; step++) {
      world.advance(0.2).rangeToAnchors("a");
    }
    assertThat(world.error("a")).isLessThan(0.5);
  }

  @Test
  void odometryAndOneAnchorAtATimeAreEnough() {
    var score = new Score();
    for (long seed = 0; seed < 5; seed++) {
      World world = field(seed).join("a", Gait.DRIVING, 7, 12);
      for (int step = 0; step < 400; step++) {
        world.advance(0.25).range("a", SQUARE.get(step / 16 % 4).getId());
      }
      score.add(world, "a");
    }
    assertThat(score.rmse()).isLessThan(0.4);
  }

  @ParameterizedTest
  @CsvSource({"0.02", "0.5", "2"})
  void learnsHowNoisyItsRangesAre(double sigma) {
    var score = new Score();
    for (long seed = 0; seed < 4; seed++) {
      World world = field(seed).rangeNoise(sigma, false).join("a", Gait.DRIVING, 7, 12);
      for (int step = 0; step < 600; step++) {
        world.advance(0.25).rangeToAnchors("a");
        if (step > 200) {
          score.add(world, "a");
        }
      }
    }
    assertThat(score.rmse()).isLessThan(0.05 + sigma / 2);
    assertThat(score.coverage95()).isGreaterThan(0.85);
  }

  @Test
  void learnsItsOffsetAndScaleAndAnAnchorsOffset() {
    Filter filter = Filters.standard().create(Site.empty(), "a", 1);
    var random = new Random(1);
    for (double t = 0; t < 600; t += 0.25) {
      double x = 10 + 14 * Math.sin(t / 20);
      double y = 10 + 14 * Math.sin(t / 13);
      for (var anchor : SQUARE) {
        double offset = 0.3 + (anchor.getId().equals("B") ? 0.25 : 0);
        double range = 1.04 * distance(anchor, x, y) + offset + 0.05 * random.nextGaussian();
        filter.rangeToAnchor(Rows.range(t, "a", anchor.getId(), range, 0.05), anchor);
      }
    }
    var own = filter.calibration().orElseThrow();
    double a = filter.calibrationOf("A").orElseThrow().getOffset();
    double b = filter.calibrationOf("B").orElseThrow().getOffset();
    assertThat(own.getScale()).isCloseTo(0.04, within(0.005));
    assertThat(own.getOffset() + a).isCloseTo(0.3, within(0.08));
    assertThat(own.getOffset() + b).isCloseTo(0.55, within(0.08));
  }

  @Test
  void aFifthOfWildRangesCostsLittle() {
    var clean = new Score();
    var wild = new Score();
    for (long seed = 0; seed < 6; seed++) {
      var random = new Random(seed);
      World calm = field(seed).rangeNoise(0.1, false).join("a", Gait.WALKING, 7, 12).fix("a", 0.3);
      World rough = field(seed).rangeNoise(0.1, false).join("a", Gait.WALKING, 7, 12).fix("a", 0.3);
      for (int step = 0; step < 400; step++) {
        clean.add(calm.advance(0.1).rangeToAnchors("a"), "a");
        rough.advance(0.1);
        for (var anchor : SQUARE) {
          double truth = distance(anchor, rough.truth("a").x(), rough.truth("a").y());
          double range = random.nextInt(5) == 0 ? random.nextDouble(-100, 100) : truth;
          // A negative range is a bad row, and reaches no filter.
          if (range >= 0) {
            rough.range("a", anchor.getId(), range - truth);
          }
        }
        wild.add(rough, "a");
      }
    }
    assertThat(wild.rmse()).isLessThan(1.25 * clean.rmse());
  }

  @ParameterizedTest
  @CsvSource({"asset, 1", "asset, 20", "person, 0.2", "robot, 0.2"})
  void findsItselfAgainAfterBeingCarriedOff(String kind, double period) {
    Filter filter = Filters.standard().create(siteOf(kind), "a", 1);
    for (int round = 0; round < 36; round++) {
      double t = round * period;
      for (var anchor : SQUARE) {
        double range = round < 30 ? distance(anchor, 3, 4) : distance(anchor, 16, 13);
        filter.rangeToAnchor(Rows.range(t, "a", anchor.getId(), range, 0.1), anchor);
      }
    }
    Estimate estimate = filter.estimate(35 * period).orElseThrow();
    assertThat(Math.hypot(estimate.getX() - 16, estimate.getY() - 13)).isLessThan(0.3);
  }

  @Test
  void aThousandRangesWithTheSameErrorsAreNotAThousandFacts() {
    var world = field(siteOf("asset"), 1).join("a", Gait.STILL, 7, 12);
    for (int step = 0; step < 1000; step++) {
      world
          .advance(0.05)
          .range("a", "A", 0.2)
          .range("a", "B")
          .range("a", "C", -0.1)
          .range("a", "D");
    }
    var score = new Score();
    score.add(world, "a");
    assertThat(world.error("a")).isGreaterThan(0.1);
    assertThat(score.coverage95()).isEqualTo(1);
  }

  /** Its misses grow so slowly that they could be taken for ever louder noise. */
  @ParameterizedTest
  @CsvSource({"0.05", "0.2", "0.6"})
  void anAssetThatIsEasedAwayIsFollowed(double speed) {
    Filter filter = Filters.standard().create(siteOf("asset"), "a", 1);
    var random = new Random(1);
    for (int second = 0; second <= 400; second++) {
      double x = 3 + Math.min(14, Math.max(0, speed * (second - 30)));
      for (var anchor : SQUARE) {
        double range = distance(anchor, x, 8) + 0.1 * random.nextGaussian();
        var row = Rows.range(second, "a", anchor.getId(), range, 0.1).toBuilder();
        row.getRangeBuilder().clearSigma();
        filter.rangeToAnchor(row.build(), anchor);
      }
    }
    assertThat(filter.estimate(400).orElseThrow().getX()).isCloseTo(17, within(1.0));
  }

  @Test
  void heightsCount() {
    Site site =
        Site.parse(
            "site",
            "{\"type\":\"FeatureCollection\",\"units\":\"m\",\"features\":[],\"nodes\":{\"a\":{\"kind\":\"asset\",\"height\":0}}}");
    Filter filter = Filters.standard().create(site, "a", 1);
    for (int round = 0; round < 10; round++) {
      for (var anchor : SQUARE) {
        double range = Math.hypot(distance(anchor, 3, 4), 12);
        filter.rangeToAnchor(
            Rows.range(round, "a", anchor.getId(), range, 0.1),
            anchor.toBuilder().setZ(12).build());
      }
    }
    Estimate estimate = filter.estimate(9).orElseThrow();
    assertThat(Math.hypot(estimate.getX() - 3, estimate.getY() - 4)).isLessThan(0.05);
  }

  @Test
  void aQuarterCircleByOdometryEndsWhereGeometrySays() {
    Filter filter = Filters.standard().create(Site.empty(), "a", 1);
    var start = Rows.fix(0, "a", 0, 0, 0.01).toBuilder();
    start.getFixBuilder().setHeading(0);
    filter.update(start.build());
    for (int step = 1; step <= 100; step++) {
      filter.update(Rows.odometry(step * 0.1, "a", 5 * Math.PI / 200, Math.PI / 200));
    }
    Estimate estimate = filter.estimate(10).orElseThrow();
    assertThat(new double[] {estimate.getX(), estimate.getY()})
        .containsExactly(new double[] {5, 5}, within(1e-3));
  }

  @Test
  void aLostOdometryRowIsBridgedAndItsTurnIsAllowedFor() {
    Filter filter = Filters.standard().create(siteOf("person"), "a", 1);
    for (int step = 0; step <= 20; step++) {
      filter.update(Rows.odometry(step * 0.5, "a", step == 0 ? 0 : 0.5, 0));
      var fix = Rows.fix(step * 0.5, "a", step * 0.5, 0, 0.01).toBuilder();
      fix.getFixBuilder().setHeading(0);
      filter.update(fix.build());
    }
    for (int step = 22; step <= 28; step++) {
      filter.update(Rows.odometry(step * 0.5, "a", 0.5, 0));
    }
    Estimate estimate = filter.estimate(14).orElseThrow();
    assertThat(estimate.getX()).isCloseTo(14, within(0.1));
    // Had the lost row held a turn of 45°, the 3.5 m since would have led 2.5 m aside.
    assertThat(2 * Math.sqrt(estimate.getCovYy())).isGreaterThan(2.5);
  }

  @Test
  void oneWildFixIsRefusedButThreeInARowAreBelieved() {
    Filter filter = Filters.standard().create(siteOf("person"), "a", 1);
    filter.update(Rows.fix(0, "a", 0, 0, 1));
    assertThat(filter.update(Rows.fix(1, "a", 500, 0, 1))).isEqualTo(Filter.Outcome.OUTLIER);
    assertThat(filter.estimate(1).orElseThrow().getX()).isZero();
    filter.update(Rows.fix(2, "a", 500, 0, 1));
    filter.update(Rows.fix(3, "a", 500, 0, 1));
    assertThat(filter.estimate(3).orElseThrow().getX()).isEqualTo(500);
  }

  private static double distance(AnchorSummary anchor, double x, double y) {
    return Math.hypot(anchor.getX() - x, anchor.getY() - y);
  }

  private static World field(long seed) {
    return field(Site.empty(), seed);
  }

  private static World field(Site site, long seed) {
    var world = new World(Filters.standard(), site, seed);
    SQUARE.forEach(anchor -> world.anchor(anchor.getId(), anchor.getX(), anchor.getY()));
    return world;
  }
}
