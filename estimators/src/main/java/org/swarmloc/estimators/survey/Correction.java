package org.swarmloc.estimators.survey;

import java.util.List;

/**
 * What one source's readings say should be added to a map: an offset in each district (Trogh,
 * equation 4.16). It shrinks towards nothing where there is little evidence.
 */
final class Correction {
  /**
   * A reading less the map's level in its cell, in dB.
   *
   * @param seconds how much of the walk it stands for
   */
  record Residual(int cell, double value, double seconds) {}

  /** In seconds of readings: with this many, a correction goes half the way. */
  static final double HALF_WAY = 20;

  /** In dB: a reading further from the map counts as if it were this far. */
  private static final double CLIP = 20;

  private final Districts districts;
  private final double[] offsets;

  Correction(Districts districts, List<Residual> residuals) {
    this.districts = districts;
    offsets = new double[districts.size()];
    double[] seconds = new double[districts.size()];
    for (Residual residual : residuals) {
      double value = Math.max(-CLIP, Math.min(CLIP, residual.value));
      for (Districts.Share share : districts.of(residual.cell)) {
        offsets[share.district()] += share.weight() * residual.seconds * value;
        seconds[share.district()] += share.weight() * residual.seconds;
      }
    }
    for (int district = 0; district < offsets.length; district++) {
      offsets[district] /= seconds[district] + HALF_WAY;
    }
  }

  /** In dB. */
  double at(int cell) {
    double sum = 0;
    for (Districts.Share share : districts.of(cell)) {
      sum += share.weight() * offsets[share.district()];
    }
    return sum;
  }
}
