package org.swarmloc.estimators.gaussian;

/**
 * How a node's error depends on one named source of unit noise. Two nodes that hold factors a and b
 * of one source have the term {@code a·bᵀ} in their cross-covariance.
 */
public final class Factor {
  private Factor() {}

  /**
   * A 32-bit name that every node derives alike from the same two numbers (SplitMix64's finaliser).
   */
  public static long name(long origin, long number) {
    return (int) mix(mix(origin) + number);
  }

  public static long name(String origin, long number) {
    long hash = 0;
    for (int i = 0; i < origin.length(); i++) {
      hash = name(hash, origin.charAt(i));
    }
    return name(hash, number);
  }

  private static long mix(long value) {
    long z = value + 0x9e3779b97f4a7c15L;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
