package org.swarmloc.runtime.live;

import java.util.Arrays;

/**
 * Learns how long one node is usually silent. That is the second longest of its latest gaps, so a
 * tag that sends in bursts is judged by its pauses, and one outage teaches nothing.
 */
final class Rhythm {
  private static final int GAPS = 8;

  /** Seconds in which one gap is noted, so that a burst of rows does not push out the pauses. */
  private static final double BURST = 1;

  private final double[] gaps = new double[GAPS];
  private long count;
  private double lastHeard = Double.NaN;
  private double lastNoted = Double.NaN;
  private double usual;

  /** Goes on from a rhythm that was learnt before. */
  void load(double seconds, double heard) {
    Arrays.fill(gaps, 0);
    count = 0;
    usual = 0;
    if (seconds > 0) {
      note(seconds);
      note(seconds);
    }
    lastHeard = heard;
    lastNoted = heard;
  }

  void hear(double time) {
    if (Double.isNaN(lastHeard)) {
      lastNoted = time;
    } else if (time - lastNoted >= BURST) {
      note(time - lastHeard);
      lastNoted = time;
    }
    lastHeard = time;
  }

  /** In seconds; 0 until there has been a gap. */
  double seconds() {
    return usual;
  }

  private void note(double gap) {
    gaps[(int) (count++ % GAPS)] = gap;
    double[] sorted = gaps.clone();
    Arrays.sort(sorted);
    usual = sorted[count == 1 ? GAPS - 1 : GAPS - 2];
  }
}
