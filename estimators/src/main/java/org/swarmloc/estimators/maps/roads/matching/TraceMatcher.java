package org.swarmloc.estimators.maps.roads.matching;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadNetwork;

/** Matches whole traces, afterwards (Trogh, Algorithm 2). It holds no state. */
public record TraceMatcher(RoadNetwork roads) {
  /** In seconds: speeds over less than this are mostly noise. */
  private static final double SPEED_SPAN = 10;

  /** A guessed mode gives way to another if it fits this many times worse. */
  private static final double MODE_MARGIN = 1.1;

  /** The median of |z| for a Gaussian. */
  private static final double MEDIAN_DEVIATION = 0.6745;

  /** In metres: a noisier trace has too many roads in reach to tell them apart. */
  static final double MOST_SIGMA = 60;

  /**
   * Matches fixes that are in order, and at least one.
   *
   * @param given the mode; if empty, it is found from the speeds, or else from the roads that fit
   */
  public Match match(List<Fix> raw, Optional<Mode> given) {
    List<Fix> fixes = withNoise(raw);
    BitSet leftOut = Selection.spikes(fixes);
    leftOut.or(Standstills.drift(fixes));
    BitSet steps = Selection.of(fixes, leftOut);
    boolean timed = !Double.isNaN(fixes.get(0).time());
    Optional<Mode> bySpeed = modeBySpeed(fixes, steps, timed);
    Match best = pass(fixes, steps, given.or(() -> bySpeed).orElse(Mode.CAR));
    if (given.isEmpty() && (!timed || bySpeed.isEmpty())) {
      for (Mode mode : List.of(Mode.CAR, Mode.BICYCLE, Mode.FOOT)) {
        Match other = mode == best.mode() ? best : pass(fixes, steps, mode);
        best = best.misfit() > MODE_MARGIN * other.misfit() + 1 ? other : best;
      }
    }
    return refine(best, steps, leftOut) ? pass(fixes, steps, best.mode()) : best;
  }

  private Match pass(List<Fix> fixes, BitSet selected, Mode mode) {
    var steps = new ArrayList<Match.Step>();
    Layer layer = null;
    for (int i = selected.nextSetBit(0); i >= 0; i = selected.nextSetBit(i + 1)) {
      layer = new Layer(roads, mode, fixes.get(i), layer);
      steps.add(new Match.Step(i, layer));
    }
    return new Match(fixes, steps);
  }

  /** Adds steps where the trace leaves the roads or joins them, to find the very place. */
  private static boolean refine(Match match, BitSet steps, BitSet leftOut) {
    int before = steps.cardinality();
    List<Fix> fixes = match.fixes();
    int from = steps.nextSetBit(0);
    for (int to = steps.nextSetBit(from + 1); to >= 0; from = to, to = steps.nextSetBit(to + 1)) {
      if (match.placement(from).isPresent() != match.placement(to).isPresent()) {
        for (int i = from + 1, last = from; i < to; i++) {
          if (!leftOut.get(i)
              && fixes.get(i).distance(fixes.get(last)) > 2 * fixes.get(i).spread()) {
            steps.set(i);
            last = i;
          }
        }
      }
    }
    return steps.cardinality() > before;
  }

  /** With no times, it is a first guess, from the loggers' usual one fix a second. */
  private static Optional<Mode> modeBySpeed(List<Fix> fixes, BitSet steps, boolean timed) {
    var speeds = DoubleStream.builder();
    int from = steps.nextSetBit(0);
    for (int i = from; i >= 0; i = steps.nextSetBit(i + 1)) {
      Fix to = fixes.get(i);
      double seconds = timed ? to.time() - fixes.get(from).time() : i - from;
      if (seconds >= SPEED_SPAN) {
        speeds.add(Math.max(0, to.distance(fixes.get(from)) - to.sigma()) / seconds);
        from = i;
      }
    }
    double[] sorted = speeds.build().sorted().toArray();
    return sorted.length == 0
        ? Optional.empty()
        : Optional.of(Mode.atSpeed(sorted[(int) (0.95 * sorted.length)]));
  }

  /**
   * Raises each sigma to the trace's own jitter, which shows in third differences of fixes that are
   * close in time: their variance is 20 times that of white noise, and steady motion adds nothing.
   */
  private static List<Fix> withNoise(List<Fix> fixes) {
    var jerks = DoubleStream.builder();
    for (int i = 3; i < fixes.size(); i++) {
      Fix a = fixes.get(i - 3);
      Fix b = fixes.get(i - 2);
      Fix c = fixes.get(i - 1);
      Fix d = fixes.get(i);
      if (d.time() - a.time() < SPEED_SPAN) {
        jerks.add(Math.abs(d.x() - 3 * c.x() + 3 * b.x() - a.x()));
        jerks.add(Math.abs(d.y() - 3 * c.y() + 3 * b.y() - a.y()));
      }
    }
    double[] sorted = jerks.build().sorted().toArray();
    double jitter =
        sorted.length < fixes.size()
            ? 0
            : sorted[sorted.length / 2] / MEDIAN_DEVIATION / Math.sqrt(20);
    return fixes.stream()
        .map(
            it ->
                new Fix(
                    it.time(), it.x(), it.y(), Math.min(MOST_SIGMA, Math.max(it.sigma(), jitter))))
        .toList();
  }
}
