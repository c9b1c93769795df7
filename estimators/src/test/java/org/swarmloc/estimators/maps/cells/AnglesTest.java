package org.swarmloc.estimators.maps.cells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class AnglesTest {
  @Test
  void givesBackEveryAngleOfTheCircle() {
    for (int degrees = -179; degrees < 180; degrees++) {
      double angle = Math.toRadians(degrees);
      assertThat(Angles.atan2(7 * Math.sin(angle), 7 * Math.cos(angle)))
          .isCloseTo(angle, within(2e-5));
    }
  }
}
