package org.swarmloc.chaos.history;

import org.swarmloc.chaos.workload.WornDevice;

/**
 * What a member showed of a live node at one look.
 *
 * @param look counts the looks from the start, so that two runs can be paired
 * @param member the one that the device talks to, which was the one asked; 0 if none was running
 * @param owner the member that last said it runs the node; 0 if none has
 * @param due when the device sent the latest row that should show by now
 * @param fresh whether that row, or a later one, does show
 * @param placed whether the node has a position
 * @param error in metres; NaN with no position or no truth
 * @param mahalanobis2 the squared error in the estimate's own deviations; NaN with the error
 */
public record Sample(
    int look,
    WornDevice device,
    int member,
    int owner,
    double due,
    boolean fresh,
    boolean placed,
    double error,
    double mahalanobis2) {

  /** The chi-squared quantile of 95%, with two degrees of freedom. */
  private static final double ELLIPSE = -2 * Math.log(0.05);

  public boolean isInsideEllipse() {
    return mahalanobis2 <= ELLIPSE;
  }

  public double time() {
    return look * History.SAMPLE_PERIOD;
  }

  public boolean isAnswered() {
    return fresh && placed;
  }

  public boolean isScored() {
    return fresh && !Double.isNaN(error);
  }
}
