package org.swarmloc.estimators.fusion;

import org.swarmloc.estimators.fusion.state.SavedFirstPath;
import org.swarmloc.protocol.Measurement;

/** Tells a blocked link by how little of its power comes by the first path. */
final class FirstPath {
  /** In dB. Decawave's note APS006 takes a smaller gap for a clear path. */
  private static final double CLEAR = 6;

  /** In dB on either side, so that a link at rest keeps its verdict. */
  private static final double HYSTERESIS = 2;

  /** The gap is averaged over about this many ranges. */
  private static final int MEMORY = 5;

  private double gap;
  private int count;
  private boolean weak;

  FirstPath(SavedFirstPath saved) {
    gap = saved.getGap();
    count = saved.getCount();
    weak = saved.getWeak();
  }

  SavedFirstPath save() {
    return SavedFirstPath.newBuilder().setGap(gap).setCount(count).setWeak(weak).build();
  }

  void hear(Measurement.Range range) {
    if (range.hasRss() && range.hasFirstPath()) {
      count = Math.min(MEMORY, count + 1);
      gap += (range.getRss() - range.getFirstPath() - gap) / count;
      weak = gap > CLEAR + (count == 1 ? 0 : weak ? -HYSTERESIS : HYSTERESIS);
    }
  }

  boolean weak() {
    return weak;
  }
}
