package org.swarmloc.estimators.maps.radio.survey;

import java.util.ArrayList;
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
  static final double HALF_WAY = 10;

  /** In dB: a reading further from the map counts as if it were this far. */
  private static final double CLIP = 20;

  private final List<Districts> scales;
  private final List<double[]> offsets = new ArrayList<>();

  /** Each scale in turn corrects what those before it have left. */
  Correction(List<Districts> scales, List<Residual> residuals) {
    this.scales = scales;
    for (Districts districts : scales) {
      offsets.add(fit(districts, residuals));
    }
  }

  /** In dB. */
  double at(int cell) {
    double sum = 0;
    for (int scale = 0; scale < offsets.size(); scale++) {
      for (Districts.Share share : scales.get(scale).of(cell)) {
        sum += share.weight() * offsets.get(scale)[share.district()];
      }
    }
    return sum;
  }

  private double[] fit(Districts districts, List<Residual> residuals) {
    double[] sums = new double[districts.size()];
    double[] seconds = new double[districts.size()];
    for (Residual residual : residuals) {
      double left = Math.max(-CLIP, Math.min(CLIP, residual.value)) - at(residual.cell);
      for (Districts.Share share : districts.of(residual.cell)) {
        sums[share.district()] += share.weight() * residual.seconds * left;
        seconds[share.district()] += share.weight() * residual.seconds;
      }
    }
    for (int district = 0; district < sums.length; district++) {
      sums[district] /= seconds[district] + HALF_WAY;
    }
    return sums;
  }
}
