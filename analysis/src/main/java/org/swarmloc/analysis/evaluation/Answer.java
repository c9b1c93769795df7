package org.swarmloc.analysis.evaluation;

import java.util.OptionalInt;
import org.swarmloc.estimators.site.Position;

/**
 * A truth point with the estimate that answers it, both in one plane.
 *
 * @param error the horizontal distance between them, in metres
 * @param mahalanobis2 the squared error in the estimate's own deviations; NaN if it states none
 * @param rise the estimate's z less the truth's, in metres; NaN unless both have one
 * @param trueFloor empty unless both give their floor
 */
public record Answer(
    double time,
    int floor,
    Position truth,
    Position estimate,
    double error,
    double mahalanobis2,
    double rise,
    OptionalInt trueFloor) {
  /** With no heights, and no true floor. */
  public Answer(
      double time,
      int floor,
      Position truth,
      Position estimate,
      double error,
      double mahalanobis2) {
    this(time, floor, truth, estimate, error, mahalanobis2, Double.NaN, OptionalInt.empty());
  }

  /** The squared length of a miss, in the deviations of a covariance. */
  public static double mahalanobis2(double dx, double dy, double xx, double xy, double yy) {
    return (yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / (xx * yy - xy * xy);
  }
}
