package org.swarmloc.estimators.sensors.range;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.Calibration;

class AnchorRadioTest {
  private final AnchorRadio radio = new AnchorRadio("A");

  private void hear(String rover, double offset, double variance) {
    radio.hearRover(
        rover, Calibration.newBuilder().setOffset(offset).setOffsetVariance(variance).build());
  }

  private Calibration learnt() {
    return radio.learnt().orElseThrow();
  }

  @Test
  void aHundredRoversThatEchoOneBeliefAddNoCertainty() {
    for (int i = 0; i < 100; i++) {
      hear("rover" + i, 0.1, 0.01);
    }
    assertThat(learnt().getOffset()).isCloseTo(0.1, within(1e-12));
    assertThat(learnt().getOffsetVariance()).isCloseTo(0.01, within(1e-12));
  }

  @Test
  void aRoversLatestBeliefReplacesItsEarlierOne() {
    hear("rover", 0.5, 0.0001);
    hear("rover", 0.1, 0.01);
    assertThat(learnt().getOffset()).isCloseTo(0.1, within(1e-12));
  }

  @Test
  void confidentRoversThatDisagreeGiveAnUncertainOffset() {
    hear("one", 0.2, 0.0001);
    hear("other", -0.2, 0.0001);
    assertThat(learnt().getOffsetVariance()).isCloseTo(0.0401, within(1e-12));
  }

  @Test
  void nothingIsLearntFromAnImproperBeliefOrABlockedLink() {
    hear("rover", Double.NaN, 0.01);
    hear("rover", 0.1, 0);
    assertThat(radio.measureLink("B", 3)).isFalse();
    assertThat(radio.learnt()).isEmpty();
  }

  @Test
  void oneLinkCannotTellItsTwoEndsApartHoweverOftenItIsMeasured() {
    for (int i = 0; i < 1000; i++) {
      radio.measureLink("B", 0.4);
    }
    assertThat(learnt().getOffset()).isBetween(0.17, 0.2);
    assertThat(learnt().getOffsetVariance()).isGreaterThan(0.04 / 2);
  }
}
