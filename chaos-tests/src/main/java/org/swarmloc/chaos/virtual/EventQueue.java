package org.swarmloc.chaos.virtual;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;

/** Virtual time: things to do, in the order of their times, and then of their being put down. */
final class EventQueue {
  private record Entry(double time, long number, Runnable action) {}

  private final Queue<Entry> entries =
      new PriorityQueue<>(Comparator.comparingDouble(Entry::time).thenComparingLong(Entry::number));
  private double now;
  private long count;

  EventQueue(double start) {
    now = start;
  }

  double now() {
    return now;
  }

  void after(double seconds, Runnable action) {
    entries.add(new Entry(now + seconds, count++, action));
  }

  void runUntil(double time) {
    while (!entries.isEmpty() && entries.element().time() <= time) {
      Entry next = entries.remove();
      now = next.time();
      next.action().run();
    }
    now = time;
  }
}
