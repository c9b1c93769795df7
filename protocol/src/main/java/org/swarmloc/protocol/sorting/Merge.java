package org.swarmloc.protocol.sorting;

import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;

/** Sorted runs as one; of equal elements, that of the earlier run comes first. */
final class Merge<T> implements Iterator<T> {
  private record Head<T>(T value, int run) {}

  private final List<Iterator<T>> runs;
  private final PriorityQueue<Head<T>> heads;

  Merge(List<Iterator<T>> runs, Comparator<T> order) {
    this.runs = runs;
    this.heads =
        new PriorityQueue<>(
            Comparator.<Head<T>, T>comparing(Head::value, order).thenComparingInt(Head::run));
    for (int run = 0; run < runs.size(); run++) {
      advance(run);
    }
  }

  @Override
  public boolean hasNext() {
    return !heads.isEmpty();
  }

  @Override
  public T next() {
    Head<T> head = heads.remove();
    advance(head.run());
    return head.value();
  }

  private void advance(int run) {
    if (runs.get(run).hasNext()) {
      heads.add(new Head<>(runs.get(run).next(), run));
    }
  }
}
