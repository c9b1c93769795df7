package org.swarmloc.estimators.world;

import static org.assertj.core.api.Assertions.assertThat;

import org.swarmloc.protocol.Estimate;

/** Gathers errors, and how they compare with the covariances that came with them. */
public final class Score {
  /** Quantiles of chi-squared with two degrees of freedom: -2 ln(1 - p). */
  private static final double ELLIPSE_95 = -2 * Math.log(0.05);

  private static final double ELLIPSE_50 = -2 * Math.log(0.5);

  private int count;
  private int inside95;
  private int inside50;
  private double squares;
  private double variances;

  /** Scores the nodes' estimates as they stand now. */
  public void add(World world, String... nodes) {
    for (String node : nodes) {
      add(world.estimate(node), world.truth(node).x(), world.truth(node).y());
    }
  }

  /** Scores an estimate against the true position. */
  public void add(Estimate estimate, double x, double y) {
    double dx = estimate.getX() - x;
    double dy = estimate.getY() - y;
    double xx = estimate.getCovXx();
    double xy = estimate.getCovXy();
    double yy = estimate.getCovYy();
    double normalised = (yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / (xx * yy - xy * xy);
    count++;
    inside95 += normalised <= ELLIPSE_95 ? 1 : 0;
    inside50 += normalised <= ELLIPSE_50 ? 1 : 0;
    squares += dx * dx + dy * dy;
    variances += xx + yy;
  }

  /** The reported variance, as a multiple of the true one. */
  public double varianceRatio() {
    return variances / squares;
  }

  public double rmse() {
    return Math.sqrt(squares / count);
  }

  /** The share of true positions inside the 95% ellipse. */
  public double coverage95() {
    return (double) inside95 / count;
  }

  public double coverage50() {
    return (double) inside50 / count;
  }

  /** Neither overconfident, nor safe only by being vague. */
  public void assertHonest() {
    assertThat(coverage95()).as("share inside the 95%% ellipse; %s", this).isGreaterThan(0.85);
    assertThat(coverage50()).as("share inside the 50%% ellipse; %s", this).isLessThan(0.85);
  }

  @Override
  public String toString() {
    return "rmse "
        + rmse()
        + ", inside 95%: "
        + coverage95()
        + ", inside 50%: "
        + coverage50()
        + ", variance ratio "
        + varianceRatio();
  }
}
