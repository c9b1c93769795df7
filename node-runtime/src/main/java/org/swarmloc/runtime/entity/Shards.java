package org.swarmloc.runtime.entity;

import org.swarmloc.estimators.particles.SplitMix;
import org.swarmloc.runtime.node.Address;

/** The groups in which entities move between members. */
public final class Shards {
  /**
   * So many that the nodes of a crew seldom share one, and so few that Pekko, which stores its
   * whole table at each allocation, finds homes for a lost member's share in seconds. Every member
   * must have the same.
   */
  public static final int COUNT = 1024;

  private Shards() {}

  public static int of(Address entity) {
    return of(entity.id(), 0);
  }

  /** Of the id that begins at that place in the text. */
  static int of(String text, int from) {
    int hash = 0;
    for (int i = from; i < text.length(); i++) {
      hash = 31 * hash + text.charAt(i);
    }
    // Numbered ids have hash codes in runs, which would crowd neighbouring shards.
    return Math.floorMod(new SplitMix(hash).nextLong(), COUNT);
  }
}
