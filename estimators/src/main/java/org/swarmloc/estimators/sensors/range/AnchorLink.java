package org.swarmloc.estimators.sensors.range;

import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/** The ranges between two anchors, whose excess over the known distance is their offsets' sum. */
final class AnchorLink {
  /** The median of this many ranges shrugs off a passer-by, and still follows a lasting change. */
  private static final int WINDOW = 31;

  /** A fixed path has the same multipath error every time, which no averaging removes; in m². */
  private static final double LASTING_VARIANCE = 0.1 * 0.1;

  /** Of one range about the link's own median, in m². */
  private static final double NOISE_VARIANCE = 0.1 * 0.1;

  /** An excess beyond this, in metres, is a blocked path or a misplaced anchor, not two offsets. */
  private static final double MAX_EXCESS = 1.5;

  private final double[] excesses = new double[WINDOW];
  private long count;
  private ScalarGaussian other = AnchorRadio.PRIOR;

  boolean add(double excess) {
    if (!(Math.abs(excess) <= MAX_EXCESS)) {
      return false;
    }
    excesses[(int) (count++ % WINDOW)] = excess;
    return true;
  }

  /** The oldest first. */
  List<Double> excesses() {
    return LongStream.range(Math.max(0, count - WINDOW), count)
        .mapToObj(index -> excesses[(int) (index % WINDOW)])
        .toList();
  }

  ScalarGaussian other() {
    return other;
  }

  void recall(ScalarGaussian belief) {
    other = belief;
  }

  boolean isMeasured() {
    return count > 0;
  }

  /**
   * Goes half way to the other end's mean: undamped, many anchors would correct in step and ring.
   */
  void hear(ScalarGaussian belief) {
    other = new ScalarGaussian((other.mean() + belief.mean()) / 2, belief.variance());
  }

  /** What the link says of this end's offset. */
  ScalarGaussian offset() {
    double[] sorted = Arrays.copyOf(excesses, (int) Math.min(count, WINDOW));
    Arrays.sort(sorted);
    double median = (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    return new ScalarGaussian(
        median - other.mean(),
        LASTING_VARIANCE + NOISE_VARIANCE / sorted.length + other.variance());
  }
}
