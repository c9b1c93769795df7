package org.swarmloc.estimators.centralised;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.world.Body.Gait;
import org.swarmloc.estimators.world.Score;
import org.swarmloc.estimators.world.World;

class CentralisedFilterTest {
  @Test
  void aRangeBetweenTwoNodesCountsOnce() {
    var world = new World(new CentralisedFactory(0), 1).rangeNoise(1, true);
    world.join("a", Gait.STILL, 0, 0).join("b", Gait.STILL, 1e5, 0).fix("a", 1).fix("b", 1);
    world.range("a", "b");
    // Along the line, the innovation's variance is 1 + 1 + 1, which leaves 1 - 1/3.
    assertThat(world.estimate("a").getCovXx()).isCloseTo(2.0 / 3, within(1e-6));
    assertThat(world.estimate("b").getCovXx()).isCloseTo(2.0 / 3, within(1e-6));
    assertThat(world.estimate("b").getCovYy()).isCloseTo(1, within(1e-6));
  }

  @Test
  void placesNodesByTheirPeersHonestlyAndLearnsAnOffset() {
    var score = new Score();
    int runs = 30;
    double offset = 0;
    for (long seed = 0; seed < runs; seed++) {
      var world = new World(new CentralisedFactory(), seed).offset("c", 0.3);
      world.anchor("A", -6, -6).anchor("B", 16, -6).anchor("C", 5, 16);
      world.join("a", Gait.DRIVING, 0, 0).join("b", Gait.DRIVING, 10, 0);
      world.join("c", Gait.DRIVING, 5, 9).nodes().forEach(node -> world.fix(node, 0.1));
      for (int step = 0; step < 200; step++) {
        world.advance(0.25).rangeToAnchors("a").rangeToAnchors("b").rangeAllPairs();
        score.add(world, "c");
      }
      offset += world.filter("c").calibration().orElseThrow().getOffset() / runs;
    }
    assertThat(offset).isCloseTo(0.3, within(0.06));
    score.assertHonest();
    assertThat(score.rmse()).isLessThan(0.2);
  }
}
