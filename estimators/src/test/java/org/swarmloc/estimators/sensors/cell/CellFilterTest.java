package org.swarmloc.estimators.sensors.cell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.swarmloc.estimators.maps.cells.Masts.SITE;
import static org.swarmloc.estimators.maps.cells.Masts.heard;
import static org.swarmloc.estimators.maps.cells.Masts.miss;
import static org.swarmloc.estimators.maps.cells.Masts.report;
import static org.swarmloc.estimators.maps.cells.Masts.timed;

import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.maps.cells.Masts;
import org.swarmloc.estimators.maps.roads.Streets;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

class CellFilterTest {
  private static final FilterFactory FILTERS = Filters.standard().withCells(Masts.corners());

  private static Measurement fix(double time, double x, double y, double sigma) {
    var row = Measurement.newBuilder().setTime(time).setNode("phone");
    row.getFixBuilder().setX(x).setY(y).setSigma(sigma);
    return row.build();
  }

  private static double sigma(Estimate at) {
    return Math.sqrt((at.getCovXx() + at.getCovYy()) / 2);
  }

  @Test
  void cellsChangeNothingForANodeThatIsPlacedBetter() {
    Filter with = FILTERS.create(SITE, "phone", 1);
    Filter without = Filters.standard().create(SITE, "phone", 1);
    for (int time = 0; time < 40; time++) {
      if (time % 10 == 0) {
        with.update(fix(time, 400, 400, 0.2));
        without.update(fix(time, 400, 400, 0.2));
      }
      report(time, 400, 400).forEach(with::update);
      assertThat(with.estimate(time)).isEqualTo(without.estimate(time));
    }
  }

  @Test
  void aPassengerIsFollowedOnceTheFixesStopAndAfterwardsFromBothEnds() {
    Filter filter = FILTERS.withRoads(Streets.grid().network()).create(SITE, "phone", 1);
    filter.remember(Double.POSITIVE_INFINITY);
    double liveSigma = 0;
    for (int time = 0; time <= 90; time++) {
      if (time <= 10 || time >= 85) {
        filter.update(fix(time, 10.0 * time, 400, 3));
      }
      report(time, 10.0 * time, 400).forEach(filter::update);
      Estimate live = filter.estimate(time).orElseThrow();
      assertThat(miss(live, 10.0 * time, 400))
          .as("at %d s", time)
          .isLessThan(Math.min(150, 3 * sigma(live)));
      liveSigma = time == 84 ? sigma(live) : liveSigma;
    }
    Estimate revised = filter.smoothed(84).orElseThrow();
    assertThat(miss(revised, 840, 400)).isLessThan(20);
    assertThat(sigma(revised)).isLessThan(liveSigma / 2);
  }

  @Test
  void theSameReportAHundredTimesIsNoSurerThanOnce() {
    Filter filter = FILTERS.create(SITE, "phone", 1);
    filter.update(timed(0, "w45", 9));
    double once = sigma(filter.estimate(0).orElseThrow());
    for (int i = 1; i <= 100; i++) {
      filter.update(timed(0.01 * i, "w45", 9));
    }
    assertThat(sigma(filter.estimate(1).orElseThrow())).isGreaterThan(0.9 * once);
  }

  /** Whatever the phone's gain, 20 dB between two like cells is a ratio of 3.4 in distance. */
  @Test
  void signalStrengthDrawsItToTheStrongerCell() {
    double[] xs = new double[2];
    for (int stronger = 0; stronger < 2; stronger++) {
      Filter filter = FILTERS.create(SITE, "phone", 1);
      filter.update(heard(0, "w45", stronger == 0 ? -80 : -100));
      filter.update(heard(0, "e315", stronger == 0 ? -100 : -80));
      xs[stronger] = filter.estimate(0).orElseThrow().getX();
    }
    assertThat(xs[0]).isLessThan(400);
    assertThat(xs[1]).isGreaterThan(600);
  }

  @Test
  void oneWildCountIsRefusedAndThreeOverruleTheBelief() {
    Filter filter = FILTERS.create(SITE, "phone", 1);
    filter.update(timed(0, "w45", 5));
    assertThat(filter.update(timed(1, "w45", 60))).isEqualTo(Outcome.OUTLIER);
    assertThat(miss(filter.estimate(1).orElseThrow(), -100, -100)).isLessThan(500);
    filter.update(timed(2, "w45", 60));
    assertThat(filter.update(timed(3, "w45", 60))).isEqualTo(Outcome.USED);
    assertThat(miss(filter.estimate(3).orElseThrow(), -100, -100)).isGreaterThan(3000);
  }

  @Test
  void aStateGoesOnWhenTheCellsAreTakenAwayOrAdded() {
    Filter filter = FILTERS.create(SITE, "phone", 1);
    filter.update(fix(0, 400, 400, 1));
    Filter bare = Filters.standard().restore(SITE, filter.save());
    assertThat(FILTERS.restore(SITE, bare.save()).estimate(1)).isEqualTo(filter.estimate(1));
  }
}
