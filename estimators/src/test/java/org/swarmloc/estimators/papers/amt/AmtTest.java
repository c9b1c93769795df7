package org.swarmloc.estimators.papers.amt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.swarmloc.estimators.maps.cells.Masts.SITE;
import static org.swarmloc.estimators.maps.cells.Masts.heard;
import static org.swarmloc.estimators.maps.cells.Masts.miss;
import static org.swarmloc.estimators.maps.cells.Masts.timed;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.estimators.CellMap;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.maps.cells.Masts;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.Streets;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

class AmtTest {
  private static final CellMap CELLS =
      new Masts()
          .mast("a", "UMTS", 0, 0, 0, 90, 180, 270)
          .mast("b", "UMTS", 3000, 0, 90, 210, 330)
          .mast("c", "LTE", 0, 3000)
          .table();

  private static Estimate after(String name, Measurement... rows) {
    Filter filter = Filters.named(name).withCells(CELLS).create(SITE, "phone", 1);
    List.of(rows).forEach(filter::update);
    return filter.estimate(rows[rows.length - 1].getTime()).orElseThrow();
  }

  private static double bearing(Estimate at) {
    return Math.toDegrees(Math.atan2(at.getX(), at.getY()));
  }

  /** The thesis's example: a delay of 4 is 936 to 1170 m. */
  @Test
  void aDelayPutsThePhoneInTheArcOfItsSector() {
    Estimate at = after("amt", timed(0, "a90", 4));
    assertThat(at.getX()).isBetween(936.0, 1170.0);
    assertThat(at.getY()).isCloseTo(0, within(1.0));
  }

  /** The arc spans 45° to 135°, and the two antennas leave -10° to 100°. */
  @Test
  void twoSectorsOfOneMastPutItBetweenThem() {
    assertThat(bearing(after("amt", timed(0, "a90", 4), heard(0, "a0"))))
        .isCloseTo(72.5, within(3.0));
  }

  /** Seen from b, its sector of 260° to 40° holds only the north of the arc. */
  @Test
  void aNeighboursSectorCutsTheArcForFiveSeconds() {
    assertThat(after("amt", heard(0, "b330"), timed(4, "a90", 4)).getY()).isGreaterThan(150);
    assertThat(after("amt", heard(0, "b330"), timed(6, "a90", 4)).getY()).isCloseTo(0, within(1.0));
  }

  @Test
  void withNoTimingItIsInTheSectorAndWithNoDirectionAtTheMast() {
    assertThat(bearing(after("amt", heard(0, "a270")))).isCloseTo(-90, within(1.0));
    assertThat(miss(after("amt", heard(0, "c")), 0, 3000)).isLessThan(30);
  }

  @Test
  void cellIdTakesTheServingMastOrElseTheStrongest() {
    assertThat(miss(after("cell-id", timed(0, "b90", 1), heard(0, "c", -50)), 3000, 0))
        .isLessThan(0.01);
    assertThat(miss(after("cell-id", heard(0, "b90", -90), heard(0, "c", -50)), 0, 3000))
        .isLessThan(0.01);
  }

  @Test
  void theCentroidCountsEachMastOnce() {
    Estimate at =
        after("centroid", heard(0, "a0"), heard(0, "a90"), heard(0, "b90"), heard(0, "c"));
    assertThat(miss(at, 1000, 1000)).isLessThan(0.01);
  }

  /** Masts are 500 m apart, so a handover every 200 s is 9 km/h, and one every 60 s is 30. */
  @ParameterizedTest
  @CsvSource({"200, FOOT", "100, BICYCLE", "60, CAR"})
  void theModeFollowsTheSpeedBetweenHandovers(int seconds, Mode mode) {
    var handovers = new Handovers();
    for (int i = 0; i < 10; i++) {
      handovers.servedBy(new Position(500.0 * i, 0), (double) seconds * i);
    }
    assertThat(handovers.mode()).isEqualTo(mode);
  }

  @Test
  void handoversToAndFroAreNoTravel() {
    var handovers = new Handovers();
    for (int i = 0; i < 10; i++) {
      handovers.servedBy(new Position(500.0 * (i % 2), 0), 10.0 * i);
    }
    assertThat(handovers.mode()).isEqualTo(Mode.FOOT);
  }

  /** The road leads away from the mast. One count is 700 m too long, which 10 s do not allow. */
  @Test
  void theRouteFilterKeepsToTheSpeedLimitAndAfterwardsUndoesAWildReport() {
    Filter filter =
        Filters.named("amt")
            .withCells(CELLS)
            .withRoads(new Streets().way("highway=residential", 0, 0, 2900, 0).network())
            .create(SITE, "phone", 1);
    filter.remember(Double.POSITIVE_INFINITY);
    for (int time = 0; time <= 200; time += 10) {
      int count = (int) (10 * time / 234.2) + (time == 100 ? 3 : 0);
      filter.update(timed(time, "a90", count));
      assertThat(miss(filter.estimate(time).orElseThrow(), 10.0 * time, 0)).isLessThan(500);
    }
    for (int time = 0; time <= 200; time += 5) {
      Estimate at = filter.smoothed(time).orElseThrow();
      assertThat(at.getY()).isCloseTo(0, within(0.1));
      assertThat(miss(at, 10.0 * time, 0)).as("at %d s", time).isLessThan(200);
    }
  }
}
