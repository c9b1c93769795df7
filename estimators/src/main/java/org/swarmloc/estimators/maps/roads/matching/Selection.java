package org.swarmloc.estimators.maps.roads.matching;

import java.util.BitSet;
import java.util.List;
import org.swarmloc.estimators.maps.roads.Mode;

/**
 * Picks the fixes that become steps (Trogh, 5.3.2.2): one for each update distance, so that noise
 * and standing still draw no detours, and the farthest before a turn back.
 */
final class Selection {
  /** In metres: the thesis's best. */
  static final double UPDATE_DISTANCE = 50;

  /** In spreads: noise alone seldom moves a fix this far. */
  private static final double NOISE = 4;

  /** In spreads: coming back by this much is a turn. */
  private static final double RETREAT = 2.5;

  private Selection() {}

  static boolean isFar(Fix last, Fix fix) {
    return fix.distance(last) >= Math.max(UPDATE_DISTANCE, NOISE * fix.spread());
  }

  /** The indices of the steps, with the first and last of those that are not left out. */
  static BitSet of(List<Fix> fixes, BitSet leftOut) {
    var steps = new BitSet();
    int last = leftOut.nextClearBit(0);
    int farthest = last;
    steps.set(last);
    for (int i = last + 1; i < fixes.size(); i++) {
      if (!leftOut.get(i)) {
        Fix fix = fixes.get(i);
        double most = fixes.get(farthest).distance(fixes.get(last));
        double away = fix.distance(fixes.get(last));
        if (most > NOISE * fix.spread() && away < most - RETREAT * fix.spread()) {
          steps.set(farthest);
          last = farthest;
          farthest = i;
        } else if (away > most) {
          farthest = i;
        }
        if (isFar(fixes.get(last), fix)) {
          steps.set(i);
          last = i;
          farthest = i;
        }
      }
    }
    steps.set(leftOut.previousClearBit(fixes.size() - 1));
    return steps;
  }

  /** Single fixes that lie far from both neighbours, which are near each other. */
  static BitSet spikes(List<Fix> fixes) {
    var spikes = new BitSet();
    for (int i = 1; i + 1 < fixes.size(); i++) {
      Fix fix = fixes.get(i);
      double out = Math.min(fix.distance(fixes.get(i - 1)), fix.distance(fixes.get(i + 1)));
      if (out > Costs.reach(fix)) {
        // Someone who really goes there and back does so at the pace of the fixes around.
        double pace = fixes.get(i - 1).distance(fixes.get(i + 1)) / 2;
        pace = Math.max(pace, fixes.get(Math.max(0, i - 2)).distance(fixes.get(i - 1)));
        pace =
            Math.max(pace, fixes.get(Math.min(fixes.size() - 1, i + 2)).distance(fixes.get(i + 1)));
        double seconds = fixes.get(i + 1).time() - fixes.get(i - 1).time();
        spikes.set(i, out > NOISE * pace && !(2 * out < Mode.BICYCLE.topSpeed() * seconds));
      }
    }
    return spikes;
  }
}
