package org.swarmloc.analysis.evaluation;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Error figures, in metres, and shares, from 0 to 1. A figure with nothing to go on is NaN. */
public record Score(
    int points,
    double answered,
    double mean,
    double median,
    double p95,
    double rmse,
    double inside50,
    double inside95,
    double verticalMedian,
    double verticalP95,
    double rightFloor) {

  public static Score of(int points, List<Answer> answers) {
    double[] errors = sorted(answers, Answer::error);
    double[] vertical = sorted(answers, answer -> Math.abs(answer.rise()));
    return new Score(
        points,
        errors.length / (double) points,
        Arrays.stream(errors).average().orElse(Double.NaN),
        quantile(errors, 0.5),
        quantile(errors, 0.95),
        Math.sqrt(Arrays.stream(errors).map(e -> e * e).average().orElse(Double.NaN)),
        inside(answers, 0.5),
        inside(answers, 0.95),
        quantile(vertical, 0.5),
        quantile(vertical, 0.95),
        answers.stream()
            .filter(answer -> answer.trueFloor().isPresent())
            .mapToInt(answer -> answer.trueFloor().getAsInt() == answer.floor() ? 1 : 0)
            .average()
            .orElse(Double.NaN));
  }

  /** One figure of each answer that has it, in ascending order. */
  static double[] sorted(List<Answer> answers, ToDoubleFunction<Answer> figure) {
    return answers.stream().mapToDouble(figure).filter(it -> !Double.isNaN(it)).sorted().toArray();
  }

  /** The share of answers, among those with a covariance, inside the ellipse of a probability. */
  static double inside(List<Answer> answers, double probability) {
    double limit = -2 * Math.log1p(-probability); // the chi-squared quantile, 2 degrees of freedom
    return answers.stream()
        .mapToDouble(Answer::mahalanobis2)
        .filter(squared -> !Double.isNaN(squared))
        .map(squared -> squared <= limit ? 1 : 0)
        .average()
        .orElse(Double.NaN);
  }

  /** The smallest value that more than the given share do not exceed. */
  static double quantile(double[] sorted, double share) {
    return sorted.length == 0
        ? Double.NaN
        : sorted[Math.min((int) (share * sorted.length), sorted.length - 1)];
  }
}
