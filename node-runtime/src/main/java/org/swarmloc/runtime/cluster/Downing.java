package org.swarmloc.runtime.cluster;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Decides when to give up on members that do not answer. Each side of a cut does so, however small,
 * and goes on alone. It counts rounds and not time, so that a member that wakes from a pause
 * listens before it judges.
 */
final class Downing {
  /** Rounds of 250 ms in which the silent members must stay the same. */
  private static final int SETTLE = 4;

  /**
   * Where two members cannot hear each other and a third hears both, the first to judge stays. So
   * the higher address waits this many rounds more, and a minority longer still.
   */
  private static final int HIGHER_WAITS = 5;

  private static final int MINORITY_WAITS = 9;

  private final String self;
  private Set<String> silent = Set.of();
  private int rounds;

  Downing(String self) {
    this.self = self;
  }

  /** The members to down in this round. */
  Set<String> judge(List<ClusterSystem.Peer> peers) {
    var now = new TreeSet<String>();
    peers.stream()
        .filter(peer -> peer.status() == Member.Status.UNREACHABLE)
        .forEach(peer -> now.add(peer.name()));
    rounds = now.equals(silent) ? rounds + 1 : 0;
    silent = now;
    if (now.isEmpty()) {
      return Set.of();
    }
    boolean minority = 2 * now.size() > peers.size();
    int waits = minority ? MINORITY_WAITS : self.compareTo(now.first()) > 0 ? HIGHER_WAITS : 0;
    return rounds >= SETTLE + waits ? now : Set.of();
  }
}
