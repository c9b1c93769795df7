package org.swarmloc.runtime.live;

import java.util.ArrayDeque;
import java.util.Deque;
import org.swarmloc.protocol.Measurement;

/** A node's latest odometry and steps. They add up, so one that comes twice would move it twice. */
final class Increments {
  /** The reorder window at over 100 rows a second. */
  private static final int CAPACITY = 256;

  private final Deque<Measurement> recent = new ArrayDeque<>(0);

  /** A row that was dated on arrival is never a repeat, since its like may be a second step. */
  boolean isRepeat(Measurement row, double received) {
    if (!(row.hasOdometry() || row.hasStep()) || row.getTime() == received) {
      return false;
    }
    for (Measurement earlier : recent) {
      if (earlier.getTime() == row.getTime() && earlier.equals(row)) {
        return true;
      }
    }
    recent.add(row);
    while (recent.size() > CAPACITY
        || recent.element().getTime() < row.getTime() - LiveTime.REORDER_WINDOW) {
      recent.remove();
    }
    return false;
  }
}
