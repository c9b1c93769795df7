package org.swarmloc.estimators.maps.radio;

/**
 * How like a cell's fingerprint a full scan is, as nearest-neighbour methods judge it: a source's
 * loudness is its level above the faintest, and nil if it is silent. So the silence of a loud
 * source says much, and hearing a faint one says little. Holds the sums for one cell at a time.
 */
final class Resemblance {
  /** The weight of a silent source against a heard one, since scans miss sources at random. */
  private static final double SILENCE = 0.4;

  /** How firmly the fingerprint keeps its size, when a scan is louder or fainter all over. */
  private static final double STIFFNESS = 0.2;

  private final double scanSquares;
  private final double noise;
  private double products;
  private double cellSquares;

  /**
   * @param scanSquares the sum of the squares of the scan's loudnesses, in dB²
   * @param noise what is left of that in a cell that fits, in dB²; above zero
   */
  Resemblance(double scanSquares, double noise) {
    this.scanSquares = scanSquares;
    this.noise = noise;
  }

  /** Begins the next cell. */
  void clear() {
    products = 0;
    cellSquares = 0;
  }

  void heard(double loudness, double expected) {
    products += loudness * expected;
    cellSquares += expected * expected;
  }

  void silent(double expected) {
    cellSquares += SILENCE * expected * expected;
  }

  /**
   * For each source heard, and relative to a cell where nothing can be heard: the log-density of
   * Gaussian differences whose variance is unknown.
   */
  double logDensity() {
    return -Math.log(unexplained()) / 2;
  }

  /**
   * The share of the scan's squares that the fingerprint leaves: near 0 if it fits, 1 if it is
   * empty.
   */
  double unexplained() {
    double prior = STIFFNESS * (scanSquares + noise);
    double size = (products + prior) / (cellSquares + prior);
    double misfit = scanSquares + prior - size * (products + prior);
    return (misfit + noise) / (scanSquares + noise);
  }
}
