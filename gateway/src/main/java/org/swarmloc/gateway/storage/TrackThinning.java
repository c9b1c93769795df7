package org.swarmloc.gateway.storage;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.Estimate;

/**
 * Decides which of the live estimates are stored, and rounds them to the digits that the API shows.
 *
 * <p>While a node rests, one is stored every five seconds. The last one of a rest is stored too, so
 * a line through the stored points still shows when the node moved off. Thread-safe.
 */
final class TrackThinning {
  /** Seconds between the points of a resting node: well short of the silence that is stale. */
  static final double REST_STEP = 5;

  /** Metres within which a node rests. It is about the error of a UWB range. */
  private static final double REST_RADIUS = 0.1;

  /** The same for the height, which ranges tell less well. It is less than a shelf. */
  private static final double REST_RISE = 0.25;

  /** The factor by which the variance may change during a rest. */
  private static final double REST_VARIANCE = 2;

  /** After this long with no estimate, a node's last one is stored and the node is forgotten. */
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(3);

  private static final double PER_METRE = 1e4;
  private static final double PER_DEGREE = 1e9;

  /** Of the 52 bits of a covariance's mantissa, 20 are kept: six digits. */
  private static final int DROPPED_BITS = 32;

  /** Beyond this squared correlation, rounding could leave a covariance that is not positive. */
  private static final double MAX_ROUNDED_CORRELATION = 0.998;

  private record Rest(Estimate stored, @Nullable Estimate skipped, long offeredNanos) {}

  private final Consumer<Estimate> store;
  private final Map<String, Rest> rests = new ConcurrentHashMap<>();

  TrackThinning(Consumer<Estimate> store) {
    this.store = store;
  }

  void offer(Estimate estimate, long nanos) {
    rests.compute(
        estimate.getNode(),
        (node, rest) -> {
          if (rest != null && isLike(rest.stored(), estimate)) {
            double since = estimate.getTime() - rest.stored().getTime();
            if (since > 0 && since < REST_STEP) {
              return new Rest(rest.stored(), estimate, nanos);
            }
          } else if (rest != null) {
            end(rest);
          }
          store.accept(rounded(estimate));
          return new Rest(estimate, null, nanos);
        });
  }

  /** Stores what was last skipped of each node that has had no estimate for a while. */
  void endIdle(long nanos) {
    endIf(rest -> nanos - rest.offeredNanos() > IDLE_NANOS);
  }

  void endAll() {
    endIf(rest -> true);
  }

  private void endIf(Predicate<Rest> over) {
    rests.forEach(
        (node, rest) -> {
          if (over.test(rest) && rests.remove(node, rest)) {
            end(rest);
          }
        });
  }

  private void end(Rest rest) {
    if (rest.skipped() != null) {
      store.accept(rounded(rest.skipped()));
    }
  }

  private static boolean isLike(Estimate a, Estimate b) {
    double before = a.getCovXx() + a.getCovYy();
    double after = b.getCovXx() + b.getCovYy();
    return Math.hypot(a.getX() - b.getX(), a.getY() - b.getY()) <= REST_RADIUS
        && Math.max(before, after) <= REST_VARIANCE * Math.min(before, after)
        && Math.abs(a.getZ() - b.getZ()) <= REST_RISE
        && a.hasZ() == b.hasZ()
        && a.getPredicted() == b.getPredicted()
        && a.getFloor() == b.getFloor()
        && a.getLane() == b.getLane()
        && a.hasLat() == b.hasLat()
        && a.getFrame().equals(b.getFrame());
  }

  static Estimate rounded(Estimate it) {
    var result = it.toBuilder().setX(round(it.getX(), PER_METRE)).setY(round(it.getY(), PER_METRE));
    if (it.hasZ()) {
      result.setZ(round(it.getZ(), PER_METRE));
    }
    if (it.hasCovZz()) {
      result.setCovZz(sixDigits(it.getCovZz()));
    }
    if (it.hasFloorProbability()) {
      result.setFloorProbability(sixDigits(it.getFloorProbability()));
    }
    if (it.hasLat()) {
      result.setLat(round(it.getLat(), PER_DEGREE)).setLon(round(it.getLon(), PER_DEGREE));
    }
    if (it.getCovXy() * it.getCovXy() < MAX_ROUNDED_CORRELATION * it.getCovXx() * it.getCovYy()) {
      result.setCovXx(sixDigits(it.getCovXx())).setCovYy(sixDigits(it.getCovYy()));
      result.setCovXy(sixDigits(it.getCovXy()));
    }
    return result.build();
  }

  /** Adding zero turns a negative zero into a positive one. */
  private static double round(double value, double scale) {
    return Math.rint(value * scale) / scale + 0.0;
  }

  private static double sixDigits(double value) {
    long bits = Double.doubleToRawLongBits(value) + (1L << (DROPPED_BITS - 1));
    return Double.longBitsToDouble(bits >>> DROPPED_BITS << DROPPED_BITS);
  }
}
