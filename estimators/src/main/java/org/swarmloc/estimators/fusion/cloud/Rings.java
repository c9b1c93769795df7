package org.swarmloc.estimators.fusion.cloud;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.swarmloc.estimators.fusion.cloud.state.SavedRing;
import org.swarmloc.estimators.fusion.cloud.state.SavedRing.Kind;

/**
 * The latest range to each radio. Rings are laid over the particles when an estimate is asked for,
 * and a peer's is never multiplied into their weights. So a peer counts once however often it is
 * heard, and the particles stay a belief that owes nothing to any peer.
 */
final class Rings {
  private static final int MAX_RINGS = 16;

  /** In seconds. By then, the peer's error is a different one. */
  private static final double MAX_AGE = 30;

  /** The share of the path since a range by which dead reckoning may be off. */
  private static final double TRACK_ERROR = 0.2;

  /** In metres: an anchor's range from this far away has an error of its own, and counts anew. */
  private static final double NEW_PLACE = 2;

  /** A ring is blurred by this share of the particles' variance, so that enough of them fit. */
  private static final double BLUR = 0.01;

  /** A ring, with the node's path since it was heard, and since its radio last counted. */
  private record Held(Ring ring, double path, double uncounted) {
    Ring blurred() {
      return ring.about(ring.centre().moved(0, 0, Math.pow(TRACK_ERROR * path, 2)));
    }
  }

  private final List<Held> held = new ArrayList<>();

  Rings(List<SavedRing> saved) {
    for (SavedRing ring : saved) {
      int last = ring.getValuesCount() - 1;
      held.add(new Held(Ring.of(ring), ring.getValues(last - 1), ring.getValues(last)));
    }
  }

  List<SavedRing> save() {
    return held.stream()
        .map(h -> h.ring.save().addValues(h.path).addValues(h.uncounted).build())
        .toList();
  }

  /**
   * Replaces the radio's ring. An anchor's old one first joins the weights, if it is far behind.
   */
  void add(Ring ring, Particles p) {
    double uncounted = 0;
    for (int k = 0; k < held.size(); k++) {
      if (held.get(k).ring.radio().equals(ring.radio())) {
        Held old = held.remove(k);
        uncounted = old.uncounted;
        if (ring.kind() == Kind.ANCHOR && uncounted >= NEW_PLACE) {
          count(old.blurred(), p);
          uncounted = 0;
        }
        break;
      }
    }
    if (held.size() == MAX_RINGS) {
      held.remove(0);
    }
    held.add(new Held(ring, 0, uncounted));
  }

  /** Carries the rings along with the node, whose displacement is known to the given variance. */
  void move(double time, double east, double north, double variance) {
    double path = Math.hypot(east, north);
    held.removeIf(h -> h.ring.time() < time - MAX_AGE);
    held.replaceAll(
        h ->
            new Held(
                h.ring.about(h.ring.centre().moved(east, north, variance)),
                h.path + path,
                h.uncounted + path));
  }

  /** The rings that pass a test, as wide as they now are. */
  List<Ring> select(Predicate<Ring> wanted) {
    List<Ring> rings = held.stream().map(Held::blurred).filter(wanted).toList();
    // Borrowed beliefs may all share one error. As in covariance intersection, they share one say.
    double borrowed = rings.stream().filter(r -> r.kind() == Kind.BORROWED).count();
    return rings.stream()
        .map(r -> r.kind() == Kind.BORROWED ? r.about(r.centre().times(borrowed)) : r)
        .toList();
  }

  /** The particles' mean and covariance under some rings. */
  static Blob lay(List<Ring> rings, Particles p, Blob alone) {
    if (rings.isEmpty()) {
      return alone;
    }
    double blur = BLUR * alone.trace();
    double[] shares = p.weights().clone();
    for (Ring ring : rings) {
      double total = 0;
      for (int i = 0; i < Particles.COUNT; i++) {
        shares[i] *= ring.likelihood(p.x(i), p.y(i), blur);
        total += shares[i];
      }
      if (!(total > 0)) {
        return alone;
      }
      for (int i = 0; i < Particles.COUNT; i++) {
        shares[i] /= total;
      }
    }
    // The fewer particles fit, the less their spread says.
    return p.blob(shares).moved(0, 0, alone.trace() / Particles.worth(shares));
  }

  private static void count(Ring ring, Particles p) {
    double blur = BLUR * p.blob(p.weights()).trace();
    for (int i = 0; i < Particles.COUNT; i++) {
      p.weigh(i, Math.log(ring.likelihood(p.x(i), p.y(i), blur) + Double.MIN_NORMAL));
    }
  }
}
