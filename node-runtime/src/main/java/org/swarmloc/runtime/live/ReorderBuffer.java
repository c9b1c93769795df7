package org.swarmloc.runtime.live;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Holds things until they are old enough for nothing earlier to be under way, like the playout
 * buffer of a voice call. The delay is learnt, so a device whose rows come in order waits for
 * nothing.
 */
final class ReorderBuffer<T> {
  /** The delay is this many times the worst lateness seen, since the next may be worse. */
  private static final double MARGIN = 1.25;

  /** With no more disorder, the delay halves in this many seconds. */
  private static final double HALF_LIFE = 30;

  /** Below this many seconds, a delay is finer than the actors' timer. */
  private static final double NEGLIGIBLE = 0.005;

  /** A full window of an inertial sensor at 2 kHz. Beyond it, the earliest go early. */
  private static final int CAPACITY = 4096;

  private record Held<T>(double time, long order, T item) {}

  private final PriorityQueue<Held<T>> held =
      new PriorityQueue<>(
          2, Comparator.<Held<T>>comparingDouble(Held::time).thenComparingLong(Held::order));
  private long added;
  private double delay;
  private double delaySetAt;

  void add(double time, T item) {
    held.add(new Held<>(time, added++, item));
  }

  /** Learns that a row came this many seconds after its time, and after later ones had gone. */
  void noteOvertaken(double lateness, double now) {
    delay = Math.max(delay(now), Math.min(LiveTime.REORDER_WINDOW, MARGIN * lateness));
    delaySetAt = now;
  }

  /** Gives out what is due, in time order, and in order of arrival within one time. */
  void release(double now, Consumer<T> to) {
    while (secondsToNext(now) <= 0 || held.size() > CAPACITY) {
      to.accept(held.remove().item());
    }
  }

  void releaseAll(Consumer<T> to) {
    release(Double.POSITIVE_INFINITY, to);
  }

  /** Infinite if nothing is held. */
  double secondsToNext(double now) {
    Held<T> first = held.peek();
    if (first == null) {
      return Double.POSITIVE_INFINITY;
    }
    double wait = delay(now);
    // Something dated after now, by another clock or before this one was set, is not waited for.
    return wait == 0 || first.time() > now ? 0 : first.time() + wait - now;
  }

  /** Whether something is held, and all of it passes a test. */
  boolean holdsOnly(Predicate<T> test) {
    for (Held<T> one : held) {
      if (!test.test(one.item())) {
        return false;
      }
    }
    return !held.isEmpty();
  }

  private double delay(double now) {
    if (delay == 0) {
      return 0;
    }
    double decayed = delay * Math.pow(0.5, Math.max(0, now - delaySetAt) / HALF_LIFE);
    return decayed < NEGLIGIBLE ? 0 : decayed;
  }
}
