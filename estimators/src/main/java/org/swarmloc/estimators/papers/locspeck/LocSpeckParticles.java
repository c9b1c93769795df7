package org.swarmloc.estimators.papers.locspeck;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.random.RandomGenerator;
import org.swarmloc.estimators.papers.locspeck.state.LocSpeckState;
import org.swarmloc.estimators.particles.Systematic;

/** A weighted cloud of poses, in metres and radians, one array to a coordinate. */
final class LocSpeckParticles {
  /** m². A square millimetre keeps the covariance invertible should all particles coincide. */
  private static final double MIN_VARIANCE = 1e-6;

  /** The usual rule: resample once the effective sample size is under half the particles. */
  private static final double RESAMPLE_SHARE = 0.5;

  /** One stage of an update may leave no smaller an effective share than this. */
  private static final double STAGE_SHARE = 0.25;

  /** Each stage narrows the cloud severalfold, so these span kilometres to centimetres. */
  private static final int MAX_STAGES = 20;

  final double[] x;
  final double[] y;
  final double[] heading;
  private final double[] logWeight;
  private final double[] weight;
  private final double[] scratch;
  private final int[] parent;

  LocSpeckParticles(int count) {
    x = new double[count];
    y = new double[count];
    heading = new double[count];
    logWeight = new double[count];
    weight = new double[count];
    scratch = new double[count];
    parent = new int[count];
    refreshWeights();
  }

  static LocSpeckParticles of(LocSpeckState state) {
    var cloud = new LocSpeckParticles(state.getXCount());
    Arrays.setAll(cloud.x, state::getX);
    Arrays.setAll(cloud.y, state::getY);
    Arrays.setAll(cloud.heading, state::getHeading);
    Arrays.setAll(cloud.logWeight, state::getLogWeight);
    cloud.refreshWeights();
    return cloud;
  }

  void saveTo(LocSpeckState.Builder state) {
    for (int i = 0; i < size(); i++) {
      state.addX(x[i]).addY(y[i]).addHeading(heading[i]).addLogWeight(logWeight[i]);
    }
  }

  int size() {
    return x.length;
  }

  /** Normalised, as in line 9 of Algorithm 1. */
  double weight(int i) {
    return weight[i];
  }

  /** Equations 10 and 11, summed about the mean so that large coordinates lose no digits. */
  Gaussian moments() {
    double meanX = mean(x);
    double meanY = mean(y);
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (int i = 0; i < size(); i++) {
      double dx = x[i] - meanX;
      double dy = y[i] - meanY;
      xx += weight[i] * dx * dx;
      xy += weight[i] * dx * dy;
      yy += weight[i] * dy * dy;
    }
    return new Gaussian(meanX, meanY, xx, xy, yy).widened(MIN_VARIANCE);
  }

  double mean(double[] values) {
    double sum = 0;
    for (int i = 0; i < size(); i++) {
      sum += weight[i] * values[i];
    }
    return sum;
  }

  /**
   * Equation 5, for a log-likelihood of x and y. One that is much narrower than the cloud would
   * leave a single particle, so it is applied in powers that sum to 1, with resampling between.
   */
  void weigh(DoubleBinaryOperator logLikelihood, RandomGenerator random) {
    double left = 1;
    for (int stage = 0; left > 0 && stage < MAX_STAGES; stage++) {
      for (int i = 0; i < size(); i++) {
        scratch[i] = logLikelihood.applyAsDouble(x[i], y[i]);
      }
      double power = left;
      double share = multiplyWeights(power);
      while (share < STAGE_SHARE && power > Math.ulp(left)) {
        power /= 2;
        share = multiplyWeights(-power);
      }
      left -= power;
      if (left > 0 || share < RESAMPLE_SHARE) {
        resample(random);
      }
    }
  }

  private double multiplyWeights(double power) {
    double most = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < size(); i++) {
      logWeight[i] += power * scratch[i];
      most = Math.max(most, logWeight[i]);
    }
    for (int i = 0; i < size(); i++) {
      logWeight[i] -= most;
    }
    return refreshWeights();
  }

  /** Returns the effective sample size as a share of the particles. */
  private double refreshWeights() {
    double sum = 0;
    for (int i = 0; i < size(); i++) {
      weight[i] = Math.exp(logWeight[i]);
      sum += weight[i];
    }
    double squares = 0;
    for (int i = 0; i < size(); i++) {
      weight[i] /= sum;
      squares += weight[i] * weight[i];
    }
    return 1 / (squares * size());
  }

  /** Systematic resampling, after which a kernel parts the copies. */
  private void resample(RandomGenerator random) {
    ParticleJitter kernel = ParticleJitter.fit(this);
    Systematic.draw(weight, parent, random);
    for (double[] column : List.of(x, y, heading)) {
      System.arraycopy(column, 0, scratch, 0, size());
      Arrays.setAll(column, i -> scratch[parent[i]]);
    }
    Arrays.fill(logWeight, 0);
    refreshWeights();
    kernel.jitter(this, random);
  }
}
