package org.swarmloc.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.swarmloc.estimators.centralised.CentralisedFactory;
import org.swarmloc.estimators.fusion.CollaborativeFactory;
import org.swarmloc.estimators.papers.nlosapf.NlosApfFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.world.Body.Gait;
import org.swarmloc.estimators.world.Rows;
import org.swarmloc.estimators.world.Score;
import org.swarmloc.estimators.world.World;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Estimate;

/**
 * What every filter must do. A filter joins with one line in {@link #filters}. Its saved state is a
 * protobuf message whose field 1 is the format's version.
 */
@ParameterizedClass(name = "{0}")
@MethodSource("filters")
class FilterContractTest {
  private static final double EXACT = 1e-9;

  /** For the mean of {@link #RUNS} runs: sampling error, and the bias of a small sample. */
  private static final double MONTE_CARLO = 0.05;

  private static final int RUNS = 40;

  static List<Contender> filters() {
    return List.of(
        new Contender("default", Filters::standard, EXACT, 0.07),
        new Contender(
            "ignoring correlation", CollaborativeFactory::ignoringCorrelation, EXACT, 0.07),
        new Contender("locspeck", () -> Filters.named("locspeck"), MONTE_CARLO, 0),
        new Contender("nlos-apf", () -> new NlosApfFactory(500), MONTE_CARLO, 0),
        new Contender("centralised", CentralisedFactory::new, EXACT, 0.07));
  }

  /**
   * The tolerance is for the linear case, in metres and square metres. Radios have offsets of the
   * given deviation, in metres, for a filter whose model has them.
   */
  record Contender(String name, Supplier<FilterFactory> factory, double tolerance, double offsets) {
    @Override
    public String toString() {
      return name;
    }
  }

  private final Contender contender;

  FilterContractTest(Contender contender) {
    this.contender = contender;
  }

  @Test
  void hasNoEstimateBeforeAnyMeasurement() {
    FilterFactory factory = factory();
    Filter blank = factory.create(Site.empty(), "a", 1);
    assertThat(blank.estimate(0)).isEmpty();
    assertThat(factory.restore(Site.empty(), blank.save()).estimate(0)).isEmpty();
  }

  /**
   * Three fixes of one instant, with variances 4, 4 and 2. The informations 1/4 + 1/4 + 1/2 sum to
   * 1, so x = 10/4 + 12/4 + 9/2 = 10 and y = -4/4 - 6/4 - 3/2 = -4, whatever the motion model.
   */
  @Test
  void givesKalmansAnswerOnALinearCase() {
    List<Estimate> runs = new ArrayList<>();
    for (long life = 1; life <= RUNS; life++) {
      Filter filter = factory().create(Site.empty(), "a", life);
      filter.update(Rows.fix(7, "a", 10, -4, 2));
      filter.update(Rows.fix(7, "a", 12, -6, 2));
      filter.update(Rows.fix(7, "a", 9, -3, Math.sqrt(2)));
      runs.add(filter.estimate(7).orElseThrow());
    }
    double[] mean = new double[5];
    for (Estimate run : runs) {
      double[] values = {run.getX(), run.getY(), run.getCovXx(), run.getCovXy(), run.getCovYy()};
      for (int i = 0; i < mean.length; i++) {
        mean[i] += values[i] / RUNS;
      }
    }
    assertThat(mean).containsExactly(new double[] {10, -4, 1, 0, 1}, within(contender.tolerance()));
  }

  @Test
  void keepsItsCovariancePositiveDefiniteOnABadNetworkWithWildRanges() {
    for (long seed = 0; seed < 3; seed++) {
      World world = team(seed).lossy(0.3, 0.6);
      for (Estimate e : run(world, 80, w -> w.range("still", "A", w.time() % 3 == 0 ? 40 : 0))) {
        assertThat(e.getX() + e.getY()).isFinite();
        assertThat(e.getCovXx()).isFinite().isPositive();
        assertThat(e.getCovXx() * e.getCovYy() - e.getCovXy() * e.getCovXy()).isPositive();
      }
    }
  }

  /** Among anchors alone: honesty among peers is what sets the filters apart. */
  @Test
  void isHonestOverManyRuns() {
    for (Gait gait : List.of(Gait.WALKING, Gait.DRIVING)) {
      var score = new Score();
      for (long seed = 0; seed < RUNS; seed++) {
        World world = field(seed).join("a", gait, 5, 5).fix("a", 0.3);
        var radios = new SplittableRandom(seed);
        for (String anchor : List.of("A", "B", "C", "D")) {
          world.offset(anchor, contender.offsets() * radios.nextGaussian());
        }
        for (int step = 0; step < 60; step++) {
          score.add(world.advance(0.25).rangeToAnchors("a"), "a");
        }
      }
      score.assertHonest();
      assertThat(score.rmse()).as("rmse when %s", gait).isLessThan(0.25);
    }
  }

  @Test
  void growsLessSureWhileItHearsNothing() {
    World world = team(1);
    run(world, 20, w -> {});
    Estimate later = world.filter("walker").estimate(world.time() + 10).orElseThrow();
    assertThat(later.getTime()).isEqualTo(world.time() + 10);
    assertThat(later.getNode()).isEqualTo("walker");
    assertThat(spread(later)).isGreaterThan(2 * spread(world.estimate("walker")));
  }

  @Test
  void goesOnBitForBitAfterBeingSavedAndRestored() {
    assertThat(run(team(2).lossy(0.1, 0.4), 30, w -> w.nodes().forEach(w::handOver)))
        .isEqualTo(run(team(2).lossy(0.1, 0.4), 30, w -> {}));
  }

  @Test
  void isNotChangedByBeingAskedOrSaved() {
    Consumer<World> pester =
        world -> {
          for (String node : world.nodes()) {
            world.filter(node).estimate(world.time() + 30);
            world.filter(node).save();
          }
        };
    assertThat(run(team(3), 30, pester)).isEqualTo(run(team(3), 30, w -> {}));
  }

  @Test
  void resumesNearWhereItWasButLessSureAndThenRecovers() {
    World world = team(4);
    run(world, 40, w -> {});
    Estimate before = world.estimate("driver");
    Estimate after = world.resume("driver").estimate("driver");
    assertThat(after.getCovXx()).isGreaterThan(1.5 * before.getCovXx());
    assertThat(after.getCovYy()).isGreaterThan(1.5 * before.getCovYy());
    assertThat(Math.hypot(after.getX() - before.getX(), after.getY() - before.getY()))
        .isLessThan(Math.sqrt(spread(after)) / 2);
    run(world, 40, w -> {});
    assertThat(world.error("driver")).isLessThan(0.5);
  }

  @Test
  void refusesDamagedState() {
    ByteString saved = savedState();
    for (ByteString damaged :
        List.of(
            ByteString.EMPTY,
            ByteString.copyFromUtf8("time,node,type"),
            saved.substring(0, 2),
            saved.substring(0, saved.size() / 2),
            saved.substring(0, saved.size() - 1))) {
      assertRefused(damaged, "");
    }
    StateFuzzer.restoresOrRefuses(factory(), Site.empty(), saved);
  }

  @Test
  void refusesANewerFormatByItsNumber() {
    // In protobuf, the later of two values for one field is the one that counts.
    var newer = UnknownFieldSet.newBuilder().mergeVarintField(1, 977).build();
    assertRefused(savedState().concat(newer.toByteString()), "977");
  }

  private void assertRefused(ByteString state, String mention) {
    assertThatThrownBy(() -> factory().restore(Site.empty(), state))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(mention);
    assertThatThrownBy(() -> factory().resume(Site.empty(), state, 2))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(mention);
  }

  private ByteString savedState() {
    World world = team(5);
    run(world, 5, w -> {});
    return world.filter("driver").save();
  }

  private FilterFactory factory() {
    return contender.factory().get();
  }

  private World field(long seed) {
    return new World(factory(), seed)
        .anchor("A", -5, -5)
        .anchor("B", 15, -5)
        .anchor("C", 15, 15)
        .anchor("D", -5, 15);
  }

  private World team(long seed) {
    World world = field(seed);
    world.join("driver", Gait.DRIVING, 0, 0).join("walker", Gait.WALKING, 10, 0);
    world.join("still", Gait.STILL, 5, 10).nodes().forEach(node -> world.fix(node, 0.3));
    return world;
  }

  /** Every node's estimate after every step. One of the three has only its peers. */
  private static List<Estimate> run(World world, int steps, Consumer<World> afterStep) {
    List<Estimate> estimates = new ArrayList<>();
    for (int step = 0; step < steps; step++) {
      world.advance(0.25).rangeToAnchors("driver").rangeToAnchors("walker").rangeAllPairs();
      afterStep.accept(world);
      world.nodes().forEach(node -> estimates.add(world.estimate(node)));
    }
    return estimates;
  }

  private static double spread(Estimate estimate) {
    return estimate.getCovXx() + estimate.getCovYy();
  }
}
