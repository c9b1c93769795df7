package org.swarmloc.estimators.papers.nlosapf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.world.Rows;
import org.swarmloc.protocol.Estimate;

class NlosApfFilterTest {
  private static final double STEP = 0.2;

  /** Six anchors, from 3 to 25 m away, as the bias's slope shows only over unlike distances. */
  private static final double[][] ANCHORS = {{3, 0}, {-4, 6}, {-9, -9}, {0, 17}, {9, -19}, {25, 0}};

  private final NlosApfFilter filter =
      (NlosApfFilter) new NlosApfFactory(10_000).create(Site.empty(), "a", 1);
  private final Random random = new Random(1);
  private double time;
  private double x;
  private double y;

  /** Each parameter is well off its prior's middle, to one side and then to the other. */
  @ParameterizedTest
  @CsvSource({"-1.2, 0.06, 0.2, 0.05, 0.1", "-0.5, 0.02, 1.0, 0.2, 0.35"})
  void recoversTheParametersOfItsOwnModel(
      double beta0, double beta1, double velocityNoise, double positionNoise, double sigma) {
    double vx = 0;
    double vy = 0;
    double squares = 0;
    int steps = 250;
    for (int step = 0; step < steps; step++) {
      time += STEP;
      x += vx * STEP + positionNoise * Math.sqrt(STEP) * random.nextGaussian();
      y += vy * STEP + positionNoise * Math.sqrt(STEP) * random.nextGaussian();
      vx += velocityNoise * Math.sqrt(STEP) * random.nextGaussian();
      vy += velocityNoise * Math.sqrt(STEP) * random.nextGaussian();
      hear(x, y, beta0, beta1, sigma);
      squares += error() * error();
    }
    double[] learnt = filter.parameters();
    assertThat(Unknown.BETA0.of(learnt)).isCloseTo(beta0, within(0.2));
    assertThat(Unknown.BETA1.of(learnt)).isCloseTo(beta1, within(0.012));
    assertThat(Math.exp(Unknown.RANGE_NOISE.of(learnt)) / sigma).isBetween(0.85, 1.2);
    assertThat(Math.exp(Unknown.VELOCITY_NOISE.of(learnt)) / velocityNoise).isBetween(0.6, 1.7);
    assertThat(Math.exp(Unknown.POSITION_NOISE.of(learnt)) / positionNoise).isBetween(0.6, 1.7);
    assertThat(Math.sqrt(squares / steps)).isLessThan(2.5 * sigma);
  }

  @Test
  void skipsAWildRangeAndFindsItselfAgainAfterBeingCarriedOff() {
    rest(20);
    var wild = Rows.range(time, "a", "A", 60, 0.1);
    assertThat(filter.rangeToAnchor(wild, Rows.anchor("A", 3, 0)))
        .isEqualTo(Filter.Outcome.OUTLIER);
    assertThat(error()).isLessThan(0.2);
    x = 9;
    y = 7;
    rest(20);
    assertThat(error()).isLessThan(0.3);
  }

  @Test
  void findsItselfAfterALongSilence() {
    rest(20);
    time += 100;
    x = -6;
    rest(10);
    assertThat(error()).isLessThan(0.3);
  }

  private void rest(int steps) {
    for (int step = 0; step < steps; step++) {
      time += STEP;
      hear(0, 0, -2, 0, 0.1);
    }
  }

  /** Anchors may be moved along with the node, which equation 2.4 lets drift without bound. */
  private void hear(double east, double north, double beta0, double beta1, double sigma) {
    for (double[] anchor : ANCHORS) {
      double distance = Math.hypot(east + anchor[0] - x, north + anchor[1] - y);
      double range = distance + Math.exp(beta0 + beta1 * distance) + sigma * random.nextGaussian();
      filter.rangeToAnchor(
          Rows.range(time, "a", "A", range, 1),
          Rows.anchor("A", east + anchor[0], north + anchor[1]));
    }
  }

  private double error() {
    Estimate estimate = filter.estimate(time).orElseThrow();
    return Math.hypot(estimate.getX() - x, estimate.getY() - y);
  }
}
