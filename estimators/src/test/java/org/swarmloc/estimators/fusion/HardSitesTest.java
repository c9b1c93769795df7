package org.swarmloc.estimators.fusion;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.world.Body.Gait;
import org.swarmloc.estimators.world.Rows;
import org.swarmloc.estimators.world.World;
import org.swarmloc.protocol.Estimate;

class HardSitesTest {
  private static final double[][] CORNERS = {{0, 0}, {20, 0}, {20, 20}, {0, 20}};

  private final Filter filter = Filters.standard().create(Site.empty(), "n", 1);
  private final Random random = new Random(1);

  /** One round of ranges from that place, of which the first is so many metres long. */
  private Estimate round(double time, double x, double y, double extra) {
    for (int i = 0; i < CORNERS.length; i++) {
      double[] at = CORNERS[i];
      double metres = Math.hypot(x - at[0], y - at[1]) + 0.1 * random.nextGaussian();
      filter.rangeToAnchor(
          Rows.range(time, "n", "A" + i, metres + (i == 0 ? extra : 0), 0.1),
          Rows.anchor("A" + i, at[0], at[1]));
    }
    return filter.estimate(time).orElseThrow();
  }

  @Test
  void aWalkerWhoStopsTightensAndIsARoverAgainOnSettingOff() {
    double walking = 0;
    double resting = 0;
    for (int step = 0; step < 200; step++) {
      double time = step / 5.0;
      double x = 3 + Math.min(time, 8) + Math.max(0, time - 35);
      Estimate at = round(time, x, 8, 0);
      if (time > 3) {
        assertThat(Math.hypot(at.getX() - x, at.getY() - 8)).as("at %s", time).isLessThan(0.45);
      }
      if (time < 8 || time > 36) {
        assertThat(filter.isResting()).as("at %s", time).isFalse();
      }
      Estimate soon = filter.estimate(time + 0.2).orElseThrow();
      walking = step == 39 ? soon.getCovXx() : walking;
      if (step == 170) {
        resting = soon.getCovXx();
        assertThat(filter.isResting()).isTrue();
      }
    }
    assertThat(resting).isLessThan(0.6 * walking);
  }

  @Test
  void aRestingNodeThatFallsSilentIsNoLongerTakenToRest() {
    for (int step = 0; step <= 100; step++) {
      round(step / 5.0, 5, 8, 0);
    }
    assertThat(filter.isResting()).isTrue();
    assertThat(filter.estimate(30).orElseThrow().getCovXx()).isGreaterThan(1);
  }

  @Test
  void aNodeOnTheWrongSideOfItsAnchorsIsBroughtBackByRangesThatAreTooShort() {
    double[][] anchors = {{0, 0}, {10, 0}, {20, 0}, {30, 0}, {12, 9}, {22, 9}};
    filter.update(Rows.fix(0, "n", 15, -4, 0.2));
    for (int step = 1; step <= 3; step++) {
      for (double[] at : anchors) {
        String id = at[0] + " " + at[1];
        double metres = Math.hypot(15 - at[0], 4 - at[1]);
        filter.rangeToAnchor(
            Rows.range(step / 2.0, "n", id, metres, 0.1), Rows.anchor(id, at[0], at[1]));
      }
    }
    assertThat(filter.estimate(1.5).orElseThrow().getY()).isBetween(3.5, 4.5);
  }

  @Test
  void aLinkThatTurnsLongIsMarkedBlockedAndTheOthersAreNot() {
    for (int step = 0; step < 60; step++) {
      round(step / 5.0, 3 + step / 5.0, 8, step < 50 ? 0 : 1.5);
      if (step == 49) {
        assertThat(filter.isBlocked("A0")).isFalse();
      }
    }
    assertThat(List.of("A0", "A1", "A2", "A3")).filteredOn(filter::isBlocked).containsExactly("A0");
  }

  @ParameterizedTest
  @CsvSource({"-83, false", "-92, true"})
  void aWeakFirstPathMarksALinkBlocked(double firstPath, boolean blocked) {
    round(0, 3, 4, 0);
    var row = Rows.range(0.1, "n", "A0", 5, 0.1).toBuilder();
    row.getRangeBuilder().setRss(-80).setFirstPath(firstPath);
    filter.rangeToAnchor(row.build(), Rows.anchor("A0", 0, 0));
    assertThat(filter.isBlocked("A0")).isEqualTo(blocked);
  }

  @ParameterizedTest
  @CsvSource({
    "STILL, 0.02",
    "STILL, 0.15",
    "STILL, 0.4",
    "WALKING, 0.02",
    "WALKING, 0.15",
    "WALKING, 0.4"
  })
  void fourAnchorsNearlyInALineNeverGiveAConfidentWrongSide(Gait gait, double bend) {
    for (int seed = 0; seed < 8; seed++) {
      var world = new World(Filters.standard(), seed).join("n", gait, 12, 9);
      for (int i = 0; i < 4; i++) {
        world.anchor("A" + i, 8 * i, i % 2 == 0 ? bend : -bend);
        world.offset("A" + i, 0.1 * random.nextGaussian());
      }
      for (int step = 0; step < 60; step++) {
        Estimate at = world.advance(0.25).rangeToAnchors("n").estimate("n");
        assertThat(Math.abs(at.getY() - world.truth("n").y()))
            .as("seed %d, step %d", seed, step)
            .isLessThan(1 + 4 * Math.sqrt(at.getCovYy()));
      }
    }
  }
}
