package org.swarmloc.chaos.workload;

import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.swarmloc.estimators.site.Position;

/** Where one body really was. */
public final class TrueTrack {
  /** Seconds. Across a longer gap a straight line is not the truth. */
  private static final double MAX_GAP = 2;

  private final NavigableMap<Double, Position> points = new TreeMap<>();

  void add(double time, Position position) {
    points.put(time, position);
  }

  /** Empty where the truth has a gap. */
  public Optional<Position> at(double time) {
    var before = points.floorEntry(time);
    var after = points.ceilingEntry(time);
    if (before == null || after == null || after.getKey() - before.getKey() > MAX_GAP) {
      return Optional.empty();
    }
    double gap = after.getKey() - before.getKey();
    double share = gap == 0 ? 0 : (time - before.getKey()) / gap;
    Position from = before.getValue();
    Position to = after.getValue();
    return Optional.of(
        new Position(
            from.x() + share * (to.x() - from.x()), from.y() + share * (to.y() - from.y())));
  }
}
