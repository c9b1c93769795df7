package org.swarmloc.estimators.maps.roads.matching;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the fixes of someone who stands for minutes. Between buildings these drift by several times
 * their stated error, which would otherwise be matched as trips up and down the street.
 */
final class Standstills {
  /** In seconds: many times as long as a satellite fix's error lasts. */
  private static final double WINDOW = 240;

  /** In metres, about the mean. A straight walk at half a metre a second scatters more. */
  private static final double SCATTER = 32;

  /** In seconds: at most this much of either end of a stop is missed. */
  private static final double STRIDE = 10;

  private static final int FEWEST = 8;

  private Standstills() {}

  /**
   * The fixes to leave out: all those of a stop, but one near its middle, and another if that
   * moves.
   */
  static BitSet drift(List<Fix> fixes) {
    var drift = new BitSet();
    var middles = new BitSet();
    for (int from = 0; from < fixes.size(); from = after(fixes, from, STRIDE)) {
      int to = after(fixes, from, WINDOW);
      if (to - from >= FEWEST
          && fixes.get(to - 1).time() - fixes.get(from).time() > 0.75 * WINDOW) {
        mark(fixes, from, to, drift, middles);
      }
    }
    drift.andNot(middles);
    drift.clear(0);
    drift.clear(fixes.size() - 1);
    return drift;
  }

  private static void mark(List<Fix> fixes, int from, int to, BitSet drift, BitSet middles) {
    List<Fix> window = fixes.subList(from, to);
    var mean =
        new Fix(
            0,
            window.stream().mapToDouble(Fix::x).average().orElseThrow(),
            window.stream().mapToDouble(Fix::y).average().orElseThrow(),
            0);
    double scatter =
        Math.sqrt(
            window.stream()
                .mapToDouble(it -> Math.pow(it.distance(mean), 2))
                .average()
                .orElseThrow());
    // The way there and the way on may lie in the window too, and are kept.
    int[] near =
        IntStream.range(from, to).filter(i -> fixes.get(i).distance(mean) <= scatter).toArray();
    if (scatter <= SCATTER && near.length > 0) {
      boolean goesOn =
          drift.get(near[0]) && !Selection.isFar(fixes.get(middles.length() - 1), mean);
      drift.set(near[0], near[near.length - 1] + 1);
      if (!goesOn) {
        IntStream.of(near)
            .boxed()
            .min(Comparator.comparingDouble(i -> fixes.get(i).distance(mean)))
            .ifPresent(middles::set);
      }
    }
  }

  /** The first fix that is so much later than another; the end, if the trace has no times. */
  private static int after(List<Fix> fixes, int from, double seconds) {
    int next = from + 1;
    while (next < fixes.size() && !(fixes.get(next).time() >= fixes.get(from).time() + seconds)) {
      next++;
    }
    return next;
  }
}
