package org.swarmloc.estimators.sensors.cell;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.swarmloc.estimators.maps.cells.Matrix;
import org.swarmloc.estimators.maps.cells.Moments;
import org.swarmloc.estimators.maps.cells.Whereabouts;

/**
 * Smooths a particle filter by the recursion of Rauch, Tung and Striebel on its moments. It keeps a
 * few numbers for each move and no particles, so it does not thin out over a long log.
 */
final class MomentSmoother {
  /** The state before a move is offset + gain · the state after it, give or take the rest. */
  private record Move(Matrix offset, Matrix gain, Matrix rest) {}

  private final TreeMap<Double, Move> moves = new TreeMap<>();
  private final TreeMap<Double, Whereabouts> smoothed = new TreeMap<>();
  private final double memory;

  /** It keeps so many seconds. */
  MomentSmoother(double memory) {
    this.memory = memory;
  }

  /** With the covariance between the states before and after. */
  void moved(Moments before, Moments after, Matrix cross) {
    Matrix gain = cross.over(after.covariance());
    Matrix rest = before.covariance().minus(gain.times(cross.transposed()));
    add(before.time(), new Move(before.mean().minus(gain.times(after.mean())), gain, rest));
  }

  /** Nothing that follows says anything of this state. */
  void cut(Moments last) {
    add(last.time(), new Move(last.mean(), Matrix.diagonal(0, 0, 0, 0), last.covariance()));
  }

  private void add(double time, Move move) {
    moves.put(time, move);
    Double oldest = moves.floorKey(time - memory);
    if (oldest != null) {
      moves.headMap(oldest).clear();
    }
  }

  /** To be called when the present belief changes. */
  void reconsider() {
    smoothed.clear();
  }

  /** Given the present belief; empty if that time is not remembered, or not before the present. */
  Optional<Whereabouts> at(double time, Moments present) {
    if (smoothed.isEmpty()) {
      Moments next = present;
      smoothed.put(next.time(), next.place());
      for (Map.Entry<Double, Move> entry : moves.descendingMap().entrySet()) {
        Move move = entry.getValue();
        next =
            new Moments(
                entry.getKey(),
                move.offset.plus(move.gain.times(next.mean())),
                move.rest.plus(move.gain.times(next.covariance()).times(move.gain.transposed())));
        smoothed.put(next.time(), next.place());
      }
    }
    var before = smoothed.floorEntry(time);
    var after = smoothed.higherEntry(time);
    return before == null || after == null
        ? Optional.empty()
        : Optional.of(before.getValue().towards(after.getValue(), time));
  }
}
