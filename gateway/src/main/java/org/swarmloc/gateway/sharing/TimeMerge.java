package org.swarmloc.gateway.sharing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** Joins the members' parts of a record, each in time order, into one. */
final class TimeMerge<T> implements Iterator<T> {
  /** Seconds after a point in which another member's point is a second opinion, not a sequel. */
  private static final double OVERLAP = 2;

  /** The ratio of variances at which that opinion is a guess: twice the standard deviation. */
  private static final double VAGUER = 4;

  private record Head<T>(T item, Iterator<T> rest) {}

  private final PriorityQueue<Head<T>> heads;
  private final BiPredicate<T, T> hides;
  private @Nullable Head<T> last;

  /** An item is left out if the one before it is from another part, and hides it. */
  private TimeMerge(List<Iterator<T>> parts, ToDoubleFunction<T> time, BiPredicate<T, T> hides) {
    this.hides = hides;
    heads = new PriorityQueue<>(Comparator.comparingDouble(it -> time.applyAsDouble(it.item())));
    parts.forEach(this::advance);
  }

  static Iterator<Measurement> ofRows(List<Iterator<Measurement>> parts) {
    return new TimeMerge<>(parts, Measurement::getTime, (before, row) -> false);
  }

  /**
   * During a cut, the side that cannot hear a node goes on predicting it. Those guesses give way to
   * the points of the side that heard it.
   */
  static Iterator<Estimate> ofTracks(List<Iterator<Estimate>> parts) {
    return ofTracks(parts, OVERLAP);
  }

  private static Iterator<Estimate> ofTracks(List<Iterator<Estimate>> parts, double overlap) {
    return new TimeMerge<>(
        parts,
        Estimate::getTime,
        (before, point) ->
            point.getTime() == before.getTime()
                || (point.getTime() - before.getTime() <= overlap
                    && variance(point) > VAGUER * variance(before)));
  }

  /** One node's points, of which each part has at most one in a step, and so has the result. */
  static List<Estimate> ofSteps(List<List<Estimate>> parts, double from, double step) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    var lastInStep = new TreeMap<Double, Estimate>();
    ofTracks(parts.stream().map(List::iterator).toList(), Math.max(OVERLAP, step))
        .forEachRemaining(it -> lastInStep.put(Math.floor((it.getTime() - from) / step), it));
    return new ArrayList<>(lastInStep.values());
  }

  private static double variance(Estimate point) {
    return point.getCovXx() + point.getCovYy();
  }

  private void advance(Iterator<T> part) {
    if (part.hasNext()) {
      heads.add(new Head<>(part.next(), part));
    }
  }

  @Override
  public boolean hasNext() {
    while (!heads.isEmpty() && isHidden(heads.element())) {
      advance(heads.remove().rest());
    }
    return !heads.isEmpty();
  }

  private boolean isHidden(Head<T> head) {
    return last != null && !last.rest().equals(head.rest()) && hides.test(last.item(), head.item());
  }

  @Override
  public T next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    Head<T> head = heads.remove();
    last = head;
    advance(head.rest());
    return head.item();
  }
}
