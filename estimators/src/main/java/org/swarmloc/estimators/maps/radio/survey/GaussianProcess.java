package org.swarmloc.estimators.maps.radio.survey;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.maps.radio.survey.Samples.Sample;

/** A process of zero mean, given a few dozen samples of one floor. */
final class GaussianProcess {
  /** In dB and dB². */
  record Prediction(double mean, double variance) {}

  private final ExponentialKernel kernel;
  private final List<Sample> samples;
  private final int size;

  /** The lower Cholesky factor of the samples' covariance. */
  private final DMatrixRMaj factor;

  private final double[] whitened;
  private final double[] scratch;

  GaussianProcess(ExponentialKernel kernel, List<Sample> samples) {
    this.kernel = kernel;
    this.samples = samples;
    size = samples.size();
    factor = new DMatrixRMaj(size, size);
    whitened = new double[size];
    scratch = new double[size];
    for (int i = 0; i < size; i++) {
      Sample sample = samples.get(i);
      for (int j = 0; j <= i; j++) {
        double covariance = kernel.between(sample.place().distance(samples.get(j).place()));
        factor.unsafe_set(i, j, covariance);
        factor.unsafe_set(j, i, covariance);
      }
      factor.add(
          i,
          i,
          kernel.fading() * kernel.fading() + kernel.noise() * kernel.noise() / sample.count());
      whitened[i] = sample.value();
    }
    if (!new CholeskyDecompositionInner_DDRM(true).decompose(factor)) {
      throw new IllegalStateException("a covariance with noise on its diagonal is not positive");
    }
    TriangularSolver_DDRM.solveL(factor.data, whitened, size);
  }

  /** The logarithm of the samples' marginal likelihood, up to a constant. */
  double logEvidence() {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum -= whitened[i] * whitened[i] / 2 + Math.log(factor.unsafe_get(i, i));
    }
    return sum;
  }

  /** Of the shadowing alone. */
  Prediction at(Place place) {
    for (int i = 0; i < size; i++) {
      scratch[i] = kernel.between(place.distance(samples.get(i).place()));
    }
    TriangularSolver_DDRM.solveL(factor.data, scratch, size);
    double mean = 0;
    double variance = kernel.between(0);
    for (int i = 0; i < size; i++) {
      mean += scratch[i] * whitened[i];
      variance -= scratch[i] * scratch[i];
    }
    return new Prediction(mean, Math.max(0, variance));
  }
}
