package org.swarmloc.estimators.maps.radio;

import java.util.Arrays;

/** Signal strengths, counted by the decibel. */
final class Histogram {
  /** From 0 dBm downwards. */
  static final int BINS = 128;

  /** The deciles of the thesis's equation 4.6. */
  private static final int QUANTILES = 9;

  final float[] counts = new float[BINS];

  void add(double dbm, double weight) {
    counts[(int) Math.max(0, Math.min(BINS - 1, Math.round(-dbm)))] += (float) weight;
  }

  double total() {
    return total(BINS);
  }

  /**
   * How many dB these readings lie above a map's levels: the median difference of their deciles
   * (Trogh, equation 4.6). A radio reports nothing below its sensitivity, so the map's levels that
   * would be weaker than any reading are left out, starting from where the two tops meet.
   */
  double above(Histogram map) {
    int weakest = BINS - 1;
    while (weakest > 0 && counts[weakest] == 0) {
      weakest--;
    }
    double top = 1.0 / (QUANTILES + 1);
    double offset = map.depth(top, BINS) - depth(top, BINS);
    double[] differences = new double[QUANTILES];
    for (int round = 0; round < QUANTILES; round++) {
      int audible = (int) Math.max(1, Math.min(BINS, Math.round(weakest + offset) + 1));
      if (map.total(audible) == 0) {
        break;
      }
      for (int i = 0; i < QUANTILES; i++) {
        differences[i] = map.depth((i + 1) * top, audible) - depth((i + 1) * top, BINS);
      }
      Arrays.sort(differences);
      offset = differences[QUANTILES / 2];
    }
    return offset;
  }

  private double total(int bins) {
    double total = 0;
    for (int bin = 0; bin < bins; bin++) {
      total += counts[bin];
    }
    return total;
  }

  /** How far below 0 dBm one must go to pass that share of the strongest bins' counts. */
  private double depth(double share, int bins) {
    double left = share * total(bins);
    for (int bin = 0; bin < bins; bin++) {
      if (counts[bin] > 0 && left <= counts[bin]) {
        return bin - 0.5 + left / counts[bin];
      }
      left -= counts[bin];
    }
    return bins - 0.5;
  }
}
