package org.swarmloc.estimators.sensors.barometer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.estimators.sensors.barometer.state.SavedAltimeter;

class AltimeterTest {
  /** Air weighs 1.19 kg a cubic metre. */
  private static final double HPA_PER_METRE = 1.19 * 9.81 / 100;

  private final Random random = new Random(3);

  /** With a phone's noise, while the pressure falls by 3 hPa an hour. */
  private double reading(double time, double height) {
    return 1000 - 3 * time / 3600 - HPA_PER_METRE * height + 0.03 * random.nextGaussian();
  }

  private double climbed(double gap, double seconds, DoubleUnaryOperator height) {
    var altimeter = new Altimeter(SavedAltimeter.getDefaultInstance());
    var heights = new ArrayList<Double>();
    for (double time = 0; time < seconds; time += gap) {
      altimeter.add(time, reading(time, height.applyAsDouble(time)), true).ifPresent(heights::add);
    }
    return heights.get(heights.size() - 1) - heights.get(0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1, 60, 900})
  void threeHoursOfAStormAreNoClimb(double gap) {
    assertThat(climbed(gap, 3 * 3600, time -> 0)).isCloseTo(0, within(1.5));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1, 5, 40})
  void slowStairsCountInFullAndTheClimbDoesNotFade(double gap) {
    assertThat(climbed(gap, 3600, time -> Math.min(7, Math.max(0, 0.15 * (time - 600)))))
        .isCloseTo(7, within(1.5));
  }

  @Test
  void aLiftGoesDown() {
    assertThat(climbed(1, 200, time -> Math.max(-30, Math.min(0, 2 * (60 - time)))))
        .isCloseTo(-30, within(1.0));
  }

  @Test
  void aSlammedDoorIsNothing() {
    assertThat(climbed(1, 100, time -> time == 50 ? 8 : 0)).isCloseTo(0, within(1.0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-2.6, 2.6})
  void aFanIsNoClimb(double metres) {
    assertThat(climbed(1, 100, time -> metres * Math.min(1, Math.max(0, (time - 50) / 2))))
        .isCloseTo(0, within(1.0));
  }

  @Test
  void aSavedAltimeterGoesOnAlike() {
    var whole = new Altimeter(SavedAltimeter.getDefaultInstance());
    var copied = new Altimeter(SavedAltimeter.getDefaultInstance());
    for (int time = 0; time < 100; time++) {
      double hpa = reading(time, Math.min(6, 0.2 * time) - (time > 60 ? 3 : 0));
      copied = new Altimeter(copied.save());
      assertThat(copied.add(time, hpa, true)).isEqualTo(whole.add(time, hpa, true));
    }
    assertThat(copied.isLevel()).isTrue();
  }
}
