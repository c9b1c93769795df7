package org.swarmloc.estimators.fusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.world.Body.Gait;
import org.swarmloc.estimators.world.Rows;
import org.swarmloc.estimators.world.World;
import org.swarmloc.protocol.Estimate;

class SmootherTest {
  private record Moment(double time, double x, double y, Estimate live) {
    double squaredError(Estimate estimate) {
      return Math.pow(estimate.getX() - x, 2) + Math.pow(estimate.getY() - y, 2);
    }
  }

  /** Something at rest is, at every time, at the mean of all its fixes: 4 ± 2/√4. */
  @Test
  void aRestingNodesFirstPositionGainsFromItsLaterFixes() {
    Filter filter = Filters.standard().create(TeamTest.siteOf("asset"), "a", 1);
    filter.remember(Double.POSITIVE_INFINITY);
    for (int second = 0; second < 4; second++) {
      filter.update(Rows.fix(second, "a", 1 + 2 * second, 0, 2));
    }
    Estimate first = filter.smoothed(0).orElseThrow();
    assertThat(first.getX()).isCloseTo(4, within(1e-4));
    assertThat(first.getCovXx()).isCloseTo(1, within(1e-4));
  }

  @ParameterizedTest
  @EnumSource(names = {"WALKING", "DRIVING"})
  void aNodeWithOnlyPeersGainsByHindsight(Gait gait) {
    World world = team(gait);
    world.filter("weak").remember(Double.POSITIVE_INFINITY);
    double live = 0;
    double smoothed = 0;
    double variance = 0;
    for (Moment moment : run(world)) {
      Estimate estimate = world.filter("weak").smoothed(moment.time).orElseThrow();
      live += moment.squaredError(moment.live);
      smoothed += moment.squaredError(estimate);
      variance += estimate.getCovXx() + estimate.getCovYy();
    }
    assertThat(smoothed).isLessThan(0.8 * live).isLessThan(1.5 * variance);
  }

  @Test
  void rememberingDoesNotChangeTheLiveEstimates() {
    World remembering = team(Gait.DRIVING);
    remembering.filter("weak").remember(5);
    List<Moment> with = run(remembering);
    List<Moment> without = run(team(Gait.DRIVING));
    for (int i = 0; i < with.size(); i++) {
      assertThat(with.get(i).live.getX()).isCloseTo(without.get(i).live.getX(), within(1e-3));
    }
  }

  @Test
  void aShortMemoryGivesTheSameRecentPastAsAnEndlessOne() {
    World brief = team(Gait.WALKING);
    World endless = team(Gait.WALKING);
    brief.filter("weak").remember(5);
    endless.filter("weak").remember(Double.POSITIVE_INFINITY);
    run(brief);
    run(endless);
    assertThat(brief.filter("weak").smoothed(brief.time() - 5))
        .isEqualTo(endless.filter("weak").smoothed(endless.time() - 5));
  }

  private static World team(Gait gait) {
    var world = new World(Filters.standard(), 1).rangeNoise(0.3, true);
    world.anchor("A", -8, -8).anchor("B", 20, -8).anchor("C", 6, 22);
    world.join("a", Gait.DRIVING, -3, -3).join("b", Gait.DRIVING, 15, -3);
    world.join("c", Gait.DRIVING, 6, 17).join("weak", gait, 6, 4);
    world.nodes().forEach(node -> world.fix(node, 0.2));
    return world;
  }

  private static List<Moment> run(World world) {
    var moments = new ArrayList<Moment>();
    for (int step = 0; step < 300; step++) {
      world.advance(0.2);
      String peer = List.of("a", "b", "c").get(step % 3);
      world.rangeToAnchors(peer).range("weak", peer);
      var body = world.truth("weak");
      moments.add(new Moment(world.time(), body.x(), body.y(), world.estimate("weak")));
    }
    return moments;
  }
}
