package org.swarmloc.estimators.maps.radio;

/**
 * How far a map is to be believed.
 *
 * @param noise in dB: how much single readings at one spot differ from their mean
 * @param redundancy the correlation between the errors of any two sources of a scan
 * @param sharpness a factor on the log-likelihood; 1 if the map's deviations are right
 * @param calibrated whether its levels are measured, rather than right only up to a constant
 */
public record Trust(double noise, double redundancy, double sharpness, boolean calibrated) {
  /** The weight of each of a scan's readings, for they are not so many independent facts. */
  public double weight(int readings) {
    return sharpness / (1 + redundancy * (readings - 1));
  }
}
