package org.swarmloc.estimators.maps.roads.matching;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.StateFuzzer;
import org.swarmloc.estimators.maps.roads.Streets;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

class RoadFilterTest {
  private static final Site SITE = Site.empty().tiedTo(51, 4);
  private static final FilterFactory FILTERS =
      Filters.standard().withRoads(Streets.grid().network());

  private static Measurement row(Fix fix) {
    var given = Measurement.Fix.newBuilder().setX(fix.x()).setY(fix.y()).setSigma(fix.sigma());
    return Measurement.newBuilder().setNode("n").setTime(fix.time()).setFix(given).build();
  }

  /** One for each second, made once the fixes of the next so many are in. */
  private static List<Estimate> track(FilterFactory filters, List<Fix> fixes, int lag) {
    Filter filter = filters.create(SITE, "n", 1);
    if (lag > 0) {
      filter.remember(lag + 0.001);
    }
    var track = new ArrayList<Estimate>();
    var due = new ArrayDeque<>(fixes);
    for (int t = 0; t - lag <= fixes.get(fixes.size() - 1).time(); t++) {
      while (!due.isEmpty() && due.element().time() <= t) {
        filter.update(row(due.remove()));
      }
      if (t >= lag) {
        track.add((lag == 0 ? filter.estimate(t) : filter.smoothed(t - lag)).orElseThrow());
      }
    }
    return track;
  }

  /** The mean error, and the shares inside the 95% and the 50% ellipse. */
  private static double[] score(FilterFactory filters, Travel travel, int every, int lag) {
    var score = new double[3];
    int seeds = 2;
    for (int seed = 0; seed < seeds; seed++) {
      List<Estimate> track = track(filters, travel.fixes(every, seed), lag);
      double share = 1.0 / seeds / track.size();
      for (int t = 0; t < track.size(); t++) {
        Estimate at = track.get(t);
        double dx = at.getX() - travel.truth.get(t).x();
        double dy = at.getY() - travel.truth.get(t).y();
        double squared =
            (at.getCovYy() * dx * dx - 2 * at.getCovXy() * dx * dy + at.getCovXx() * dy * dy)
                / (at.getCovXx() * at.getCovYy() - at.getCovXy() * at.getCovXy());
        score[0] += share * Math.hypot(dx, dy);
        score[1] += squared < 5.991 ? share : 0;
        score[2] += squared < 1.386 ? share : 0;
      }
    }
    return score;
  }

  /** Two metres beside the map's line, with stops and changes of speed. */
  @ParameterizedTest
  @CsvSource({
    "1.4, 1, 0",
    "14, 1, 0",
    "14, 1, 10",
    "14, 1, 1000",
    "14, 15, 0",
    "14, 15, 1000",
    "30, 1, 0",
    "14, 60, 0",
    "14, 60, 1000"
  })
  void theRoadsMakeATrackBetterAndLeaveItHonest(double speed, int every, int lag) {
    Travel travel = new Travel(100, -2).go(speed, 402, -2).stand(15).go(speed, 402, 398);
    if (speed > 2) {
      travel.go(0.6 * speed, 802, 398).go(speed, 802, 802, 198, 802).stand(20).go(speed, 198, 300);
    }
    double[] free = score(Filters.standard(), travel, every, lag);
    double[] matched = score(FILTERS, travel, every, lag);
    assertThat(matched[0]).isLessThan(free[0]);
    assertThat(matched[1]).isGreaterThan(0.85);
    assertThat(matched[2]).isLessThan(0.85);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1000})
  void aNodeThatLeavesTheRoadIsLetGo(int lag) {
    List<Fix> fixes = new Travel(300, 0).go(1.4, 500, 0, 500, 40).stand(120).fixes(1, 1);
    List<Estimate> matched = track(FILTERS, fixes, lag);
    assertThat(matched.get(40).getY()).isCloseTo(0, within(0.05));
    assertThat(matched.subList(200, 280))
        .allMatch(at -> Math.hypot(at.getX() - 500, at.getY() - 40) < 18);
  }

  @Test
  void aFixThatIsBetterThanTheMapIsLeftAlone() {
    assertThat(track(FILTERS, List.of(new Fix(0, 100, 3, 0.05)), 0).get(0).getY()).isEqualTo(3);
  }

  @Test
  void aPersonIsNotThoughtToDriveOffAfterOneFix() {
    String site =
        "{'type':'FeatureCollection','units':'m','origin':[4,51],'features':[],'nodes':{'n':{'kind':'person'}}}";
    Filter filter = FILTERS.create(Site.parse("site", site.replace('\'', '"')), "n", 1);
    filter.update(row(new Fix(0, 100, 3, 5)));
    assertThat(Math.sqrt(filter.estimate(10).orElseThrow().getCovXx())).isBetween(5.0, 25.0);
  }

  @Test
  void aRestoredFilterGoesOnExactly() {
    Filter straight = FILTERS.create(SITE, "n", 1);
    Filter restored = FILTERS.create(SITE, "n", 1);
    for (Fix fix : new Travel(100, 0).go(14, 400, 0, 400, 600).fixes(1, 2)) {
      straight.update(row(fix));
      restored.update(row(fix));
      restored = FILTERS.restore(SITE, restored.save());
      assertThat(restored.estimate(fix.time() + 0.5))
          .isEqualTo(straight.estimate(fix.time() + 0.5));
    }
    StateFuzzer.restoresOrRefuses(FILTERS, SITE, restored.save());
  }

  @Test
  void aServerMayRestartWithOrWithoutRoads() {
    Filter plain = Filters.standard().create(SITE, "n", 1);
    plain.update(row(new Fix(0, 100, 6, 5)));
    Filter onRoads = FILTERS.resume(SITE, plain.save(), 2);
    onRoads.update(row(new Fix(1, 100, 6, 5)));
    assertThat(onRoads.estimate(1).orElseThrow().getY()).isCloseTo(0, within(0.05));
    assertThat(Filters.standard().restore(SITE, onRoads.save()).estimate(1).orElseThrow().getY())
        .isCloseTo(6, within(0.1));
  }
}
