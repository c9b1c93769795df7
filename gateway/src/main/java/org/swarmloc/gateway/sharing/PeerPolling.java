package org.swarmloc.gateway.sharing;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.swarmloc.gateway.storage.StorageException;

/**
 * Visits each member that is up, to fetch what a push did not bring: on meeting it, and again after
 * each rest.
 */
final class PeerPolling implements Runnable {
  private final Peers peers;
  private final Duration rest;
  private final Predicate<String> visit;

  /** When the last good visit to each member began, in nanoseconds. */
  private final Map<String, Long> visited = new ConcurrentHashMap<>();

  /** A visit says whether it got everything; if not, the next round repeats it. */
  PeerPolling(Peers peers, Duration rest, Predicate<String> visit) {
    this.peers = peers;
    this.rest = rest;
    this.visit = visit;
    peers.onMeeting(visited::remove);
  }

  /** Makes the visits that are due, and waits for them. */
  @Override
  public synchronized void run() {
    List<String> up = peers.up();
    visited.keySet().retainAll(up);
    for (String member : up) {
      long now = System.nanoTime();
      Long last = visited.get(member);
      if (last == null || now - last >= rest.toNanos()) {
        visited.put(member, now);
        if (!succeeds(member)) {
          visited.remove(member);
        }
      }
    }
  }

  private boolean succeeds(String member) {
    try {
      return visit.test(member);
    } catch (StorageException e) {
      return false; // the store shows its own fault
    }
  }
}
