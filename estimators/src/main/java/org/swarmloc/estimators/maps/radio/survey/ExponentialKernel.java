package org.swarmloc.estimators.maps.radio.survey;

import java.util.List;
import org.swarmloc.estimators.maps.radio.survey.Samples.Sample;

/**
 * The covariance of a source's level about its trend. It falls exponentially with distance, as
 * shadowing does (Gudmundson's model).
 *
 * @param shadowing its deviation in dB
 * @param length in metres, over which the correlation falls to 1/e
 * @param fading in dB: the part that differs from one sample's square to the next
 * @param noise in dB: the part that differs from one reading to the next
 */
record ExponentialKernel(double shadowing, double length, double fading, double noise) {
  /** Where the search starts, and what a survey too small to say otherwise stays near. */
  private static final double[] USUAL = {5, 5, 2};

  /** Of the logarithm of each parameter about {@link #USUAL}. */
  private static final double PRIOR_DEVIATION = 0.7;

  /** In logarithms: the search ends when it would change a parameter by less than 4%. */
  private static final double FINEST_STEP = 0.04;

  double between(double distance) {
    return shadowing * shadowing * Math.exp(-distance / length);
  }

  /** The likeliest kernel for these patches of samples, by a compass search. */
  static ExponentialKernel learn(List<List<Sample>> patches, double noise) {
    double[] logs = new double[USUAL.length];
    double best = score(patches, logs, noise);
    for (double step = PRIOR_DEVIATION; step > FINEST_STEP; ) {
      double before = best;
      for (int move = 0; move < 2 * logs.length; move++) {
        double[] trial = logs.clone();
        trial[move / 2] += move % 2 == 0 ? step : -step;
        double score = score(patches, trial, noise);
        if (score > best) {
          best = score;
          logs = trial;
        }
      }
      step = best > before ? step : step / 2;
    }
    return of(logs, noise);
  }

  private static double score(List<List<Sample>> patches, double[] logs, double noise) {
    ExponentialKernel kernel = of(logs, noise);
    double score = 0;
    for (double log : logs) {
      score -= log * log / (2 * PRIOR_DEVIATION * PRIOR_DEVIATION);
    }
    for (List<Sample> patch : patches) {
      score += new GaussianProcess(kernel, patch).logEvidence();
    }
    return score;
  }

  private static ExponentialKernel of(double[] logs, double noise) {
    return new ExponentialKernel(
        USUAL[0] * Math.exp(logs[0]),
        USUAL[1] * Math.exp(logs[1]),
        USUAL[2] * Math.exp(logs[2]),
        noise);
  }
}
