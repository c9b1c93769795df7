package org.swarmloc.estimators.particles;

import java.util.random.RandomGenerator;

/** The SplitMix64 generator. Unlike the JDK's, it shows its state, so that a filter can save it. */
public final class SplitMix implements RandomGenerator {
  private long state;

  /** Starts from a seed, or goes on from an earlier {@link #state}. */
  public SplitMix(long state) {
    this.state = state;
  }

  public long state() {
    return state;
  }

  @Override
  public long nextLong() {
    state += 0x9e3779b97f4a7c15L;
    long bits = (state ^ (state >>> 30)) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
    return bits ^ (bits >>> 31);
  }
}
