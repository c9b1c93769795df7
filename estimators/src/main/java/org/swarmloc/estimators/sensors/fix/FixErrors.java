package org.swarmloc.estimators.sensors.fix;

import org.swarmloc.protocol.Measurement;

/**
 * The error of a position from outside, in m² on each axis.
 *
 * @param white new in each fix
 * @param lasting of sky and multipath, which only a fix in latitude and longitude has
 */
public record FixErrors(double white, double lasting) {
  /** In seconds: the lasting error keeps 1/e of itself after this long. */
  public static final double LASTING_SECONDS = 60;

  /** In metres, for a fix that states no sigma: a marked point, and a phone's GNSS. */
  private static final double MARK_SIGMA = 0.5;

  private static final double GNSS_SIGMA = 5;

  /** In metres: a fix's sigma is believed down to a tenth of a millimetre. */
  private static final double LEAST_SIGMA = 1e-4;

  private static final double LASTING_SHARE = 0.75;

  public static FixErrors of(Measurement.Fix fix) {
    double sigma = fix.hasSigma() ? fix.getSigma() : fix.hasLat() ? GNSS_SIGMA : MARK_SIGMA;
    double variance = Math.pow(Math.max(LEAST_SIGMA, sigma), 2);
    double lasting = fix.hasLat() ? LASTING_SHARE * variance : 0;
    return new FixErrors(variance - lasting, lasting);
  }

  public double variance() {
    return white + lasting;
  }
}
