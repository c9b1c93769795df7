package org.swarmloc.estimators.maps.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.swarmloc.estimators.world.Offices.box;
import static org.swarmloc.estimators.world.Offices.feature;
import static org.swarmloc.estimators.world.Offices.line;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.world.Offices;

/** The radio is at (0, 0) and the listener at (8, 0): 40.05 + 20·log 8 = 58.11 dB in free space. */
class DominantPathsTest {
  @Test
  void theModelsFollowTheirEquations() {
    assertThat(PathLoss.FREE_SPACE.over(100)).isCloseTo(80.05, within(1e-9));
    assertThat(PathLoss.TGN.over(10)).isCloseTo(60.05, within(1e-9));
    assertThat(PathLoss.TGN.over(100)).isCloseTo(40.05 + 104 - 32, within(1e-9));
  }

  @Test
  void goesStraightThroughAThinWall() {
    assertThat(loss(feature("'kind':'wall','material':'Glass'", line(4, -4, 4, 4))))
        .isCloseTo(60.11, within(0.01));
  }

  /** Two legs of 4·√2 m make 61.12 dB, and the right angle between them 5 more. */
  @Test
  void goesRoundAThickWall() {
    assertThat(loss(feature("'kind':'wall','loss':30", line(4, -4, 4, 4))))
        .isCloseTo(66.12, within(0.4));
  }

  @Test
  void losesNothingInADoor() {
    assertThat(
            loss(
                feature("'kind':'wall','loss':30", line(4, -4, 4, 4)),
                feature("'kind':'door'", line(4, -0.5, 4, 0.5))))
        .isCloseTo(58.11, within(0.01));
  }

  @Test
  void countsTheJointOfTwoWallsOnce() {
    assertThat(
            loss(
                feature("'kind':'wall','loss':2", line(4, -4, 4, 0)),
                feature("'kind':'wall','loss':2", line(4, 0, 4, 4))))
        .isCloseTo(60.11, within(0.01));
  }

  private static double loss(String... parts) {
    var features = new ArrayList<>(List.of(parts));
    features.add(feature("'kind':'floor'", box(-1, -6, 9, 6)));
    var site = Offices.siteOf(features);
    var radio = new Place(0, 0, 0);
    var lattice = Coverage.of(site, List.of(radio));
    return new DominantPaths(site, lattice, true)
        .from(radio, 0, PathLoss.DOMINANT_PATH, Double.POSITIVE_INFINITY)
        .applyAsDouble(lattice.cellAt(0, 8, 0));
  }
}
