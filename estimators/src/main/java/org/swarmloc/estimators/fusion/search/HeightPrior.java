package org.swarmloc.estimators.fusion.search;

/**
 * What is believed of a node's height if it is on one floor, in metres above the datum.
 *
 * @param low it cannot be lower than this, nor higher than {@code high}
 */
public record HeightPrior(int floor, double mean, double variance, double low, double high) {
  public double confine(double z) {
    return Math.max(low, Math.min(high, z));
  }
}
