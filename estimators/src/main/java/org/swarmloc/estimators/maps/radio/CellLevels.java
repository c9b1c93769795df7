package org.swarmloc.estimators.maps.radio;

import java.util.Arrays;

/**
 * For each cell, the sources that can be heard in it, ascending, with a byte for each figure. A
 * source has no entry where it is out of reach, which keeps a map of thousands of them small.
 */
final class CellLevels {
  /** In dB. */
  private static final double MEAN_STEP = 0.5;

  /** In dB. */
  private static final double DEVIATION_STEP = 0.25;

  static final int FULL_BYTE = 255;

  /** The first entry of each cell, and last of all the number of entries. */
  final int[] starts;

  final int[] sources;
  final byte[] means;
  final byte[] deviations;
  final byte[] chances;

  CellLevels(int[] starts, int[] sources, byte[] means, byte[] deviations, byte[] chances) {
    this.starts = starts;
    this.sources = sources;
    this.means = means;
    this.deviations = deviations;
    this.chances = chances;
  }

  /** Negative if the source is out of reach in that cell. */
  int entry(int cell, int source) {
    return Arrays.binarySearch(sources, starts[cell], starts[cell + 1], source);
  }

  double mean(int entry) {
    return -MEAN_STEP * Byte.toUnsignedInt(means[entry]);
  }

  double deviation(int entry) {
    return DEVIATION_STEP * Byte.toUnsignedInt(deviations[entry]);
  }

  double chance(int entry) {
    return Byte.toUnsignedInt(chances[entry]) / (double) FULL_BYTE;
  }

  static byte meanCode(double dbm) {
    return code(-dbm / MEAN_STEP, 0);
  }

  static byte deviationCode(double db) {
    return code(db / DEVIATION_STEP, 1);
  }

  /** Zero, for "not known", stays apart from every real chance. */
  static byte shareCode(double share) {
    return code(share * FULL_BYTE, share > 0 ? 1 : 0);
  }

  private static byte code(double value, int least) {
    return (byte) Math.max(least, Math.min(FULL_BYTE, Math.round(value)));
  }
}
