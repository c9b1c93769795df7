package org.swarmloc.estimators.particles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class ExponentialsTest {
  @Test
  void agreesWithTheLibraryOnEveryWeightThatMatters() {
    var logs = new float[121];
    for (int i = 0; i < logs.length; i++) {
      logs[i] = 7 - i / 4f;
    }
    var weights = new double[logs.length];

    Exponentials.below(7, logs, weights);

    for (int i = 0; i < logs.length; i++) {
      assertThat(weights[i] / Math.exp(-i / 4.0)).isCloseTo(1, within(2e-7));
    }
  }

  @Test
  void aHopelessParticleWeighsNextToNothing() {
    var weights = new double[3];

    Exponentials.below(0, new float[] {-2000, -1e30f, Float.NEGATIVE_INFINITY}, weights);

    for (double weight : weights) {
      assertThat(weight).isBetween(0.0, 1e-100);
    }
  }
}
