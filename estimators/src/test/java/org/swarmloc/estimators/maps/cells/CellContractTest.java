package org.swarmloc.estimators.maps.cells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.swarmloc.estimators.maps.cells.Masts.SITE;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.estimators.CellMap;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.RoadMap;
import org.swarmloc.estimators.StateFuzzer;
import org.swarmloc.estimators.maps.roads.Streets;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** What every filter of cell rows must do, with roads and without. */
@ParameterizedClass(name = "{0}, roads {1}")
@CsvSource({
  "default, true",
  "default, false",
  "amt, true",
  "amt, false",
  "cell-pf, true",
  "cell-id, false",
  "centroid, false"
})
class CellContractTest {
  private static final RoadMap ROADS = Streets.grid().network();
  private static final CellMap CELLS = Masts.corners();

  private final FilterFactory factory;

  CellContractTest(String name, boolean roads) {
    FilterFactory filters = Filters.named(name).withCells(CELLS);
    factory = roads ? filters.withRoads(ROADS) : filters;
  }

  @Test
  void hasNoEstimateFromACellThatItDoesNotKnow() {
    Filter filter = factory.create(SITE, "phone", 1);
    assertThat(filter.update(Masts.heard(0, "other"))).isEqualTo(Outcome.UNSUPPORTED);
    assertThat(factory.restore(SITE, filter.save()).estimate(0)).isEmpty();
  }

  @Test
  void isNotChangedByBeingAskedOrByBeingSavedAndRestored() {
    assertThat(
            drive(
                filter -> {
                  filter.estimate(1000);
                  return factory.restore(SITE, filter.save());
                }))
        .isEqualTo(drive(filter -> filter));
  }

  @Test
  void growsLessSureWhileItHearsNothing() {
    Filter filter = factory.create(SITE, "phone", 1);
    Masts.report(0, 400, 400).forEach(filter::update);
    Estimate later = filter.estimate(100).orElseThrow();
    assertThat(later.getTime()).isEqualTo(100);
    assertThat(later.getNode()).isEqualTo("phone");
    assertThat(later.getCovXx()).isGreaterThan(filter.estimate(0).orElseThrow().getCovXx());
  }

  @Test
  void keepsAPositiveDefiniteCovarianceThroughWildTimingRepeatsAndADaysGap() {
    Filter filter = factory.create(SITE, "phone", 1);
    filter.remember(Double.POSITIVE_INFINITY);
    double[][] rows = {{0, 0}, {0, 0}, {1, 1e5}, {2, 1e5}, {3, 1e5}, {2.5, 5}, {86_400, 7}};
    List<Estimate> all = new ArrayList<>();
    for (double[] row : rows) {
      filter.update(Masts.timed(row[0], "w45", row[1]));
      all.add(filter.estimate(Math.max(3, row[0])).orElseThrow());
    }
    filter.smoothed(1.5).ifPresent(all::add);
    assertThat(all)
        .allSatisfy(
            at -> {
              assertThat(at.getX() + at.getY() + at.getCovXx()).isFinite();
              assertThat(at.getCovXx() * at.getCovYy()).isGreaterThan(Math.pow(at.getCovXy(), 2));
            });
    assertThat(Masts.miss(filter.estimate(86_400).orElseThrow(), -100, -100)).isLessThan(700);
  }

  @Test
  void refusesDamagedState() {
    Filter filter = factory.create(SITE, "phone", 1);
    Masts.report(0, 400, 400).forEach(filter::update);
    ByteString saved = filter.save();
    for (ByteString damaged : List.of(ByteString.EMPTY, saved.substring(0, saved.size() - 1))) {
      assertThatThrownBy(() -> factory.restore(SITE, damaged))
          .isInstanceOf(BadInputException.class);
    }
    StateFuzzer.restoresOrRefuses(factory, SITE, saved);
  }

  private List<Estimate> drive(UnaryOperator<Filter> afterRow) {
    Filter filter = factory.create(SITE, "phone", 1);
    List<Estimate> estimates = new ArrayList<>();
    for (int time = 0; time < 20; time += 2) {
      for (Measurement row : Masts.report(time, 10.0 * time, 400)) {
        filter.update(row);
        filter = afterRow.apply(filter);
      }
      estimates.add(filter.estimate(time).orElseThrow());
    }
    return estimates;
  }
}
