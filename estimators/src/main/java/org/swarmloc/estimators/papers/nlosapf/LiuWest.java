package org.swarmloc.estimators.papers.nlosapf;

import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The kernel of Liu and West (2001). Parameters are shrunk towards their mean and then jittered, by
 * amounts that together leave their mean and covariance as they were.
 */
final class LiuWest {
  /** δ. Of the 0.95 to 0.99 that they advise, the least keeps the particles most diverse. */
  private static final double DISCOUNT = 0.95;

  private static final double SHRINKAGE = (3 * DISCOUNT - 1) / (2 * DISCOUNT);
  private static final double BANDWIDTH = Math.sqrt(1 - SHRINKAGE * SHRINKAGE);

  /** Keeps the covariance positive definite should all particles agree. */
  private static final double MIN_VARIANCE = 1e-10;

  private final double[] mean = new double[Unknown.COUNT];
  private final DMatrixRMaj root = new DMatrixRMaj(Unknown.COUNT, Unknown.COUNT);

  /** The weights sum to 1. */
  LiuWest(Particle[] particles, double[] weights) {
    for (int i = 0; i < particles.length; i++) {
      for (int k = 0; k < mean.length; k++) {
        mean[k] += weights[i] * particles[i].theta[k];
      }
    }
    var covariance = new DMatrixRMaj(mean.length, mean.length);
    for (int row = 0; row < mean.length; row++) {
      for (int column = 0; column <= row; column++) {
        double sum = row == column ? MIN_VARIANCE : 0;
        for (int i = 0; i < particles.length; i++) {
          double[] theta = particles[i].theta;
          sum += weights[i] * (theta[row] - mean[row]) * (theta[column] - mean[column]);
        }
        covariance.set(row, column, sum);
        covariance.set(column, row, sum);
      }
    }
    var cholesky = DecompositionFactory_DDRM.chol(mean.length, true);
    if (cholesky.decompose(covariance)) {
      cholesky.getT(root);
    }
  }

  double[] mean() {
    return mean.clone();
  }

  void shrink(double[] theta) {
    for (int k = 0; k < theta.length; k++) {
      theta[k] = SHRINKAGE * theta[k] + (1 - SHRINKAGE) * mean[k];
    }
  }

  void jitter(double[] theta, RandomGenerator random) {
    for (int column = 0; column < theta.length; column++) {
      double draw = BANDWIDTH * random.nextGaussian();
      for (int row = column; row < theta.length; row++) {
        theta[row] += root.unsafe_get(row, column) * draw;
      }
    }
  }
}
