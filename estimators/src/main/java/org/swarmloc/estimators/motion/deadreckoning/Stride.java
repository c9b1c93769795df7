package org.swarmloc.estimators.motion.deadreckoning;

import org.swarmloc.estimators.motion.deadreckoning.state.SavedStride;

/**
 * What is known of a walker's stride scale and heading bias, as one vector: the true displacement
 * for each reported metre, along the reported heading and to its left. An unknown heading is a mean
 * of zero.
 *
 * @param variance on each axis
 */
public record Stride(double along, double left, double variance) {
  /** Strides differ from the usual by about 15%, and a hand-held compass errs by as much. */
  public static final Stride USUAL = new Stride(1, 0, 0.15 * 0.15);

  /** For headings that count from an unknown direction. */
  public static final Stride UNORIENTED = new Stride(0, 0, 0.5);

  public static Stride of(SavedStride saved) {
    return new Stride(saved.getAlong(), saved.getLeft(), saved.getVariance());
  }

  public SavedStride save() {
    return SavedStride.newBuilder().setAlong(along).setLeft(left).setVariance(variance).build();
  }

  public double scale() {
    return Math.hypot(along, left);
  }

  /** In radians, to be added to a reported heading. */
  public double bias() {
    return Math.atan2(left, along);
  }

  /** Whether the bias is known to better than about 40 degrees. */
  public boolean oriented() {
    return 2 * variance < scale() * scale();
  }

  public Stride turned(double radians) {
    double cos = Math.cos(radians);
    double sin = Math.sin(radians);
    return new Stride(cos * along - sin * left, sin * along + cos * left, variance);
  }

  /** With an independent measurement of the same vector. */
  public Stride fused(Stride other) {
    double gain = variance / (variance + other.variance);
    return new Stride(
        along + gain * (other.along - along),
        left + gain * (other.left - left),
        (1 - gain) * variance);
  }

  public Stride widened(double by) {
    return new Stride(along, left, variance + by);
  }
}
