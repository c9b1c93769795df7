package org.swarmloc.estimators.fusion.cloud;

import java.util.List;
import org.swarmloc.estimators.fusion.cloud.state.SavedRing;
import org.swarmloc.estimators.fusion.cloud.state.SavedRing.Kind;

/**
 * A range, as a ring about where its far end believed itself to be.
 *
 * @param rise how far that end is above this node, in metres
 * @param variance of the range itself
 */
public record Ring(
    String radio, Kind kind, Blob centre, double rise, double range, double variance, double time) {
  /** Of Student's t, so that a blocked path or a peer that is wrong costs little. */
  private static final double FREEDOM = 5;

  static Ring of(SavedRing saved) {
    List<Double> v = saved.getValuesList();
    return new Ring(
        saved.getRadio(),
        saved.getKind(),
        new Blob(0, v.get(0), v.get(1), v.get(2), v.get(3), v.get(4)),
        v.get(5),
        v.get(6),
        v.get(7),
        v.get(8));
  }

  SavedRing.Builder save() {
    Blob c = centre;
    return SavedRing.newBuilder()
        .setRadio(radio)
        .setKind(kind)
        .addAllValues(List.of(c.x(), c.y(), c.xx(), c.xy(), c.yy(), rise, range, variance, time));
  }

  /** Corrects a Gaussian belief, taking the ring as straight where it passes. */
  Blob correct(Blob belief) {
    double dx = belief.x() - centre.x();
    double dy = belief.y() - centre.y();
    double squared = dx * dx + dy * dy + rise * rise;
    if (squared <= belief.trace()) {
      return belief;
    }
    double distance = Math.sqrt(squared);
    double ex = dx / distance;
    double ey = dy / distance;
    double gx = belief.xx() * ex + belief.xy() * ey;
    double gy = belief.xy() * ex + belief.yy() * ey;
    double far = ex * ex * centre.xx() + 2 * ex * ey * centre.xy() + ey * ey * centre.yy();
    double spread = ex * gx + ey * gy + far + variance;
    double miss = range - distance;
    spread *= Math.max(1, (FREEDOM + miss * miss / spread) / (FREEDOM + 1));
    return new Blob(
        belief.floor(),
        belief.x() + gx * miss / spread,
        belief.y() + gy * miss / spread,
        belief.xx() - gx * gx / spread,
        belief.xy() - gx * gy / spread,
        belief.yy() - gy * gy / spread);
  }

  Ring about(Blob other) {
    return new Ring(radio, kind, other, rise, range, variance, time);
  }

  /**
   * The likelihood of a place, up to a factor.
   *
   * @param blur a further variance
   */
  double likelihood(double x, double y, double blur) {
    double dx = x - centre.x();
    double dy = y - centre.y();
    double flat = dx * dx + dy * dy;
    double along =
        flat > 0
            ? (dx * dx * centre.xx() + 2 * dx * dy * centre.xy() + dy * dy * centre.yy()) / flat
            : centre.xx();
    double spread = along + variance + blur;
    double miss = Math.sqrt(flat + rise * rise) - range;
    double tail = 1 / (1 + miss * miss / (FREEDOM * spread));
    return tail * tail * tail / Math.sqrt(spread);
  }
}
