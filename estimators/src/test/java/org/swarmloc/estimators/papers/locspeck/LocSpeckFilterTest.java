package org.swarmloc.estimators.papers.locspeck;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.papers.locspeck.state.LocSpeckState;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.world.Body.Gait;
import org.swarmloc.estimators.world.Rows;
import org.swarmloc.estimators.world.Score;
import org.swarmloc.estimators.world.World;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

class LocSpeckFilterTest {
  /**
   * Far apart on the x axis, a range is linear: z = x_c - x + noise. With variances 1, 2 and 1 the
   * innovation's is 4. An innovation of 2 moves this node by -2/4 and leaves it 1 - 1/4; the
   * cross-covariance becomes 1 · 2 / 4.
   */
  @Test
  void algorithmOneMatchesTheJointKalmanUpdate() throws Exception {
    Filter filter = Filters.locspeck(20_000).create(Site.empty(), "a", 1);
    filter.update(Rows.fix(0, "a", 0, 0, 1));
    var peer = Estimate.newBuilder().setX(1000).setCovXx(2).setCovYy(2);
    filter.fuse(
        PeerRange.newBuilder().setRow(Rows.range(0, "b", "a", 1002, 1)).build(),
        PeerSummary.newBuilder().setEstimate(peer).build());

    Estimate after = filter.estimate(0).orElseThrow();
    assertThat(after.getX()).isCloseTo(-0.5, within(0.03));
    assertThat(after.getCovXx()).isCloseTo(0.75, within(0.03));
    assertThat(after.getCovYy()).isCloseTo(1, within(0.05));
    LocSpeckState.Link link = LocSpeckState.parseFrom(filter.save()).getLinks(0);
    assertThat(link.getPeer()).isEqualTo("b");
    assertThat(link.getCross(0)).isCloseTo(0.5, within(0.03));
    assertThat(link.getCross(3)).isCloseTo(0, within(0.03));
    assertThat(link.getPeerSpread()).isCloseTo((2 - 2 * 2 / 4.0) + 2, within(0.05));
  }

  /** Ten ranges of variance 1 leave 1 - 1/2.1; were they taken as independent, about 0.2. */
  @Test
  void theCrossCovarianceStopsAPairFromCountingItsPriorsTwice() {
    var world = new World(Filters.locspeck(5000), 1).rangeNoise(1, true);
    world.join("a", Gait.STILL, 0, 0).join("b", Gait.STILL, 1000, 0).fix("a", 1).fix("b", 1);
    for (int i = 0; i < 10; i++) {
      world.range("a", "b");
    }
    assertThat(world.estimate("a").getCovXx()).isCloseTo(1 - 1 / 2.1, within(0.08));
  }

  @Test
  void startsWithoutAFixOrAHeading() {
    for (Gait gait : Gait.values()) {
      for (long seed = 0; seed < 10; seed++) {
        World world = anchored(seed).join("a", gait, 12, 8);
        assertThat(track(world, 60)).as("%s, seed %d", gait, seed).isLessThan(0.5);
      }
    }
  }

  @Test
  void oneRangeGivesARingAndNotAPoint() {
    Filter filter = blank();
    filter.rangeToAnchor(Rows.range(0, "a", "A", 10, 0.1), Rows.anchor("A", 3, 4));
    Estimate ring = filter.estimate(0).orElseThrow();
    assertThat(ring.getX()).isCloseTo(3, within(0.1));
    assertThat(ring.getCovXx()).isCloseTo(10 * 10 / 2.0, within(1.0));
  }

  @Test
  void countsTheHeightsOfBothEnds() {
    var site =
        Site.parse(
            "site",
            """
        {"type": "FeatureCollection", "units": "m", "nodes": {"a": {"height": 2}}, "features": []}
        """);
    Filter filter = Filters.named("locspeck").create(site, "a", 1);
    filter.update(Rows.fix(0, "a", 3.5, 0, 0.5));
    var anchor = Rows.anchor("A", 0, 0).toBuilder().setZ(6).build();
    filter.rangeToAnchor(Rows.range(0, "a", "A", 5, 0.02), anchor);
    assertThat(filter.estimate(0).orElseThrow().getX()).isCloseTo(3, within(0.15));
  }

  @Test
  void recoversFromAConfidentFixInTheWrongPlace() {
    World world = anchored(1).join("a", Gait.DRIVING, 12, 8);
    world.filter("a").update(Rows.fix(0, "a", 40, -20, 0.05));
    assertThat(track(world, 60)).isLessThan(0.5);
  }

  @Test
  void placesAWalkerByItsPeersAlone() {
    var score = new Score();
    for (long seed = 0; seed < 5; seed++) {
      World world = anchored(seed).join("weak", Gait.WALKING, 15, 10);
      world.join("a", Gait.DRIVING, 5, 3).join("b", Gait.DRIVING, 25, 3);
      world.join("c", Gait.DRIVING, 15, 22);
      for (int step = 0; step < 100; step++) {
        List.of("a", "b", "c").forEach(world.advance(0.25)::rangeToAnchors);
        world.rangeAllPairs();
        if (step >= 60) {
          score.add(world, "weak");
        }
      }
    }
    assertThat(score.rmse()).isLessThan(0.4);
  }

  @Test
  void saysWhyItLeavesARowOut() {
    Filter filter = blank();
    filter.update(Rows.fix(10, "a", 0, 0, 0.1));
    var anchor = Rows.anchor("A", 5, 0);
    var range = PeerRange.newBuilder().setRow(Rows.range(10, "a", "b", 5, 0.1)).build();
    var pressure = Rows.at(10, "a").setPressure(Measurement.Pressure.getDefaultInstance());

    assertThat(filter.rangeToAnchor(Rows.range(10, "a", "A", 50, 0.1), anchor))
        .isEqualTo(Outcome.OUTLIER);
    assertThat(filter.rangeToAnchor(Rows.range(2, "a", "A", 5, 0.1), anchor))
        .isEqualTo(Outcome.LATE);
    assertThat(filter.fuse(range, PeerSummary.getDefaultInstance())).isEqualTo(Outcome.UNPLACED);
    assertThat(filter.update(pressure.build())).isEqualTo(Outcome.UNSUPPORTED);
  }

  private static Filter blank() {
    return Filters.named("locspeck").create(Site.empty(), "a", 1);
  }

  private static World anchored(long seed) {
    return new World(Filters.named("locspeck"), seed)
        .anchor("A", 0, 0)
        .anchor("B", 30, 0)
        .anchor("C", 15, 30);
  }

  private static double track(World world, int steps) {
    for (int step = 0; step < steps; step++) {
      world.advance(0.25).rangeToAnchors("a");
    }
    return world.error("a");
  }
}
