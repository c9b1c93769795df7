package org.swarmloc.estimators.papers.viterbi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.swarmloc.estimators.world.Offices.box;
import static org.swarmloc.estimators.world.Offices.feature;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.StateFuzzer;
import org.swarmloc.estimators.maps.plan.Walkways;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.maps.radio.PlanMaps;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.world.Offices;
import org.swarmloc.estimators.world.Rows;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** Includes the filter contract, as far as that applies to a filter that takes only rss rows. */
class ViterbiFilterTest {
  private static final Offices OFFICES = new Offices(10, 0);
  private static final Site SITE = OFFICES.site;
  private static final FilterFactory FACTORY = Filters.named("viterbi");

  @Test
  void hasNoEstimateUntilItHearsARadioThatItKnows() {
    Filter filter = FACTORY.create(SITE, "a", 1);
    assertThat(filter.update(Rows.fix(0, "a", 1, 1, 1))).isEqualTo(Filter.Outcome.UNSUPPORTED);
    filter.update(Offices.rss(0, "stranger", -50));
    filter.update(Offices.rss(1, "ap1", 0));
    assertThat(FACTORY.restore(SITE, filter.save()).estimate(2)).isEmpty();
  }

  @Test
  void goesOnBitForBitWhenRestoredAndIsNotChangedByBeingAsked() {
    Filter plain = FACTORY.create(SITE, "a", 1);
    Filter handed = FACTORY.create(SITE, "a", 1);
    for (Measurement row : OFFICES.log(Offices.walk(1, 8), 4, false)) {
      plain.update(row);
      handed = FACTORY.restore(SITE, handed.save());
      handed.estimate(row.getTime() + 30);
      handed.update(row);
    }
    assertThat(handed.estimate(8)).isPresent().isEqualTo(plain.estimate(8));
  }

  @Test
  void growsLessSureInSilenceAndWhenResumed() {
    Filter filter = after(20, 0);
    double spread = spread(filter.estimate(19).orElseThrow());
    assertThat(spread(filter.estimate(29).orElseThrow())).isGreaterThan(2 * spread);
    assertThat(spread(FACTORY.resume(SITE, filter.save(), 2).estimate(19).orElseThrow()))
        .isGreaterThan(1.5 * spread);
  }

  @Test
  void refusesDamagedAndNewerState() {
    ByteString saved = after(3, 0).save();
    for (int length : new int[] {0, 2, saved.size() / 2, saved.size() - 1}) {
      assertThatThrownBy(() -> FACTORY.restore(SITE, saved.substring(0, length)))
          .isInstanceOf(BadInputException.class);
    }
    StateFuzzer.restoresOrRefuses(FACTORY, SITE, saved);
    var newer = UnknownFieldSet.newBuilder().mergeVarintField(1, 977).build().toByteString();
    assertThatThrownBy(() -> FACTORY.resume(SITE, saved.concat(newer), 2))
        .hasMessageContaining("977");
  }

  @Test
  void isHonestLiveAndBetterInHindsight() {
    var walk = Offices.walk(2, 200);
    var random = new SplittableRandom(2);
    Filter filter = FACTORY.create(SITE, "a", 1);
    filter.remember(Double.POSITIVE_INFINITY);
    var live = new ArrayList<Estimate>();
    walk.forEach(
        (time, at) -> {
          OFFICES.hear(time, at, 5, random).forEach(filter::update);
          live.add(filter.estimate(time).orElseThrow());
        });
    double gain = 0;
    int inside = 0;
    for (Estimate e : live) {
      Place truth = walk.get(e.getTime());
      gain +=
          truth.distance(place(e))
              - truth.distance(place(filter.smoothed(e.getTime()).orElseThrow()));
      double dx = e.getX() - truth.x();
      double dy = e.getY() - truth.y();
      double determinant = e.getCovXx() * e.getCovYy() - e.getCovXy() * e.getCovXy();
      assertThat(determinant).isPositive();
      double form = e.getCovYy() * dx * dx - 2 * e.getCovXy() * dx * dy + e.getCovXx() * dy * dy;
      inside += form / determinant < 5.99 ? 1 : 0;
    }
    assertThat(inside).isGreaterThan(170);
    assertThat(gain / live.size()).isGreaterThan(0.2);
  }

  @Test
  void holdsNoMoreOfItsPastThanItIsAskedTo() {
    assertThat(((ViterbiFilter) after(100, 0)).remembered()).isEqualTo(1);
    Filter lagging = after(100, 5);
    assertThat(((ViterbiFilter) lagging).remembered()).isLessThanOrEqualTo(12);
    assertThat(lagging.smoothed(94)).isPresent();
    assertThat(lagging.smoothed(80)).isEmpty();
  }

  @Test
  void theWayToTheNextRoomIsByTheDoors() {
    WalkableGrid grid = WalkableGrid.of(SITE, PlanMaps.of(SITE, 0).orElseThrow().lattice());
    var storey = Walkways.of(SITE).on(0);
    boolean leaves = false;
    for (int point = 0; point < grid.size(); point++) {
      Place from = grid.place(point);
      if (from.x() > 6.1 && from.x() < 11.9 && from.y() < 5.9) {
        for (int to : grid.reach(point).points) {
          Place at = grid.place(to);
          assertThat(at.y() < 6 && storey.crossesWall(from.x(), from.y(), at.x(), at.y()))
              .isFalse();
          leaves |= at.y() > 6;
        }
      }
    }
    assertThat(leaves).isTrue();
  }

  @Test
  void aStillTagHeardAtUnevenGapsStaysInItsRoom() {
    var random = new SplittableRandom(3);
    Filter filter = FACTORY.create(SITE, "a", 1);
    double time = 0;
    for (int scan = 0; scan < 20; scan++) {
      time += random.nextDouble(2, 100);
      OFFICES.hear(time, new Place(0, 21, 3), 3, random).forEach(filter::update);
      Estimate estimate = filter.estimate(time).orElseThrow();
      assertThat(estimate.getX()).isBetween(18.0, 24.0);
      assertThat(estimate.getY()).isBetween(0.0, 6.0);
    }
  }

  @Test
  void followsATagUpTheStairsPastAFloorWithTwiceTheReceivers() {
    var features = new ArrayList<String>();
    var radios = new ArrayList<Place>();
    for (int floor : new int[] {1, 2, 0}) {
      features.add(feature("'kind':'floor','floor':" + floor, box(0, 0, 20, 6)));
      for (int x = 1; x < 20; x += floor == 1 ? 3 : 6) {
        features.add(Offices.anchor("r" + radios.size(), new Place(floor, x, 1)));
        radios.add(new Place(floor, x, 1));
      }
    }
    features.add(feature("'kind':'stairs','floors':[0,1,2]", box(0, 2, 2, 4)));
    Filter filter = FACTORY.create(Offices.siteOf(features), "a", 1);
    filter.remember(Double.POSITIVE_INFINITY);
    var random = new SplittableRandom(4);
    for (int time = 0; time < 90; time++) {
      var at = new Place(time / 30, 16 - Math.abs(time % 30 - 15), 3);
      for (int i = 0; i < radios.size(); i++) {
        int apart = Math.abs(radios.get(i).floor() - at.floor());
        double rss =
            -50 - 23 * Math.log10(Math.hypot(at.distance(radios.get(i)), 3 * apart)) - 11 * apart;
        filter.update(Offices.rss(time, "r" + i, rss + 3 * random.nextGaussian()));
      }
    }
    assertThat(List.of(15, 45, 75).stream().map(t -> filter.smoothed(t).orElseThrow().getFloor()))
        .containsExactly(0, 1, 2);
    for (int time = 1; time < 89; time++) {
      Estimate now = filter.smoothed(time).orElseThrow();
      if (now.getFloor() != filter.smoothed(time - 1).orElseThrow().getFloor()) {
        assertThat(now.getX()).isLessThan(4);
      }
    }
  }

  private static Filter after(int seconds, double memory) {
    Filter filter = FACTORY.create(SITE, "a", 1);
    filter.remember(memory);
    OFFICES.log(Offices.walk(1, seconds), 4, false).forEach(filter::update);
    return filter;
  }

  private static Place place(Estimate estimate) {
    return new Place(estimate.getFloor(), estimate.getX(), estimate.getY());
  }

  private static double spread(Estimate estimate) {
    return estimate.getCovXx() + estimate.getCovYy();
  }
}
