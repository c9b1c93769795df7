package org.swarmloc.estimators.fusion.cloud;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.particles.SplitMix;
import org.swarmloc.estimators.particles.Systematic;

class ParticlesTest {
  @Test
  void resamplingInPlaceOverwritesNoParentBeforeItIsCopied() {
    var random = new SplitMix(1);
    var cloud = new Particles(0, 0);
    for (int i = 0; i < Particles.COUNT; i++) {
      cloud.x[i] = i;
      cloud.ancestor[i] = i;
      cloud.weigh(i, random.nextGaussian());
    }
    var parents = new int[Particles.COUNT];
    Systematic.draw(cloud.weights(), parents, new SplitMix(2));

    cloud.resample(new SplitMix(2));

    assertThat(cloud.ancestor).isEqualTo(parents);
    for (int i = 0; i < Particles.COUNT; i++) {
      assertThat(cloud.x[i]).isEqualTo((float) parents[i]);
    }
  }
}
