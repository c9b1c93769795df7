package org.swarmloc.gateway.activity;

import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.Estimate;

/**
 * One node's track without its jitter. The node stays where it is until its estimate has gone
 * further than noise explains, so a tag at rest covers no distance. For one thread.
 */
public final class SteadyTrack {
  /** Metres that are no move, however sharp the estimate. */
  private static final double LEAST_MOVE = 0.5;

  /** Standard deviations of a difference. Noise goes further once in 3,000 points. */
  private static final double DEVIATIONS = 4;

  /** A jump of this many times the reach needs no second point to confirm it. */
  private static final double CERTAIN = 3;

  /** Seconds within reach of one place, after which a node is at rest. */
  private static final double SETTLING = 5;

  /**
   * The node is at a new place from that estimate's time on.
   *
   * @param metres on the level, from the place before
   * @param seconds that the move took; 0 if it only says where the node is, or came to rest
   */
  public record Step(Estimate to, double metres, double seconds) {}

  private final Consumer<Step> out;
  private @Nullable Estimate place;
  private @Nullable Estimate unconfirmed;
  private boolean moving;
  private double lastNear;

  /** Of the points since the last step, which says better than the first where a node rests. */
  private double meanX;

  private double meanY;
  private int count;

  public SteadyTrack(Consumer<Step> out) {
    this.out = out;
  }

  public boolean isMoving() {
    return moving;
  }

  /** When the node was last near its place. */
  public double lastNear() {
    return lastNear;
  }

  /** Takes measured estimates in time order. */
  public void add(Estimate point) {
    Estimate from = place;
    if (from == null || !from.getFrame().equals(point.getFrame())) {
      moving = false;
      step(point, 0, 0);
      return;
    }
    double excess = excess(from, point);
    Estimate earlier = unconfirmed;
    unconfirmed = null;
    if (excess <= 1) {
      stay(from, point);
    } else if (earlier != null) {
      move(from, earlier);
      add(point);
    } else if (moving || excess > CERTAIN) {
      move(from, point);
    } else {
      unconfirmed = point;
    }
  }

  /** The last point, if it waits for a second to show that it was a move. */
  public Optional<Estimate> unconfirmed() {
    return Optional.ofNullable(unconfirmed);
  }

  /** Takes the last point for a move, if it was waiting for a second. */
  public void confirm() {
    if (place != null && unconfirmed != null) {
      move(place, unconfirmed);
    }
  }

  /** Whether a point would be no move. */
  public boolean staysAt(Estimate point) {
    return place != null && place.getFrame().equals(point.getFrame()) && excess(place, point) <= 1;
  }

  /** Goes on from where another track ended, and when. It makes no step. */
  public void resume(Estimate at, boolean inMotion, double time, @Nullable Estimate waiting) {
    settle(at);
    moving = inMotion;
    lastNear = time;
    unconfirmed = waiting;
  }

  /** The next point begins anew, with no move from the last. */
  public void interrupt() {
    place = null;
  }

  /** How far a point lies from the place, as a multiple of what noise explains. */
  private double excess(Estimate from, Estimate point) {
    if (from.getFloor() != point.getFloor()) {
      return CERTAIN;
    }
    double east = point.getX() - (moving ? from.getX() : meanX);
    double north = point.getY() - (moving ? from.getY() : meanY);
    double variance =
        Math.max(from.getCovXx() + point.getCovXx(), from.getCovYy() + point.getCovYy());
    double level = Math.sqrt(east * east + north * north) / reach(variance);
    if (!from.hasZ() || !point.hasZ()) {
      return level;
    }
    double rise = Math.abs(point.getZ() - from.getZ());
    return Math.max(level, rise / reach(from.getCovZz() + point.getCovZz()));
  }

  private static double reach(double variance) {
    return Math.max(LEAST_MOVE, DEVIATIONS * Math.sqrt(variance));
  }

  private void stay(Estimate from, Estimate point) {
    lastNear = point.getTime();
    count++;
    meanX += (point.getX() - meanX) / count;
    meanY += (point.getY() - meanY) / count;
    if (moving && point.getTime() - from.getTime() >= SETTLING) {
      moving = false;
      step(point, distance(from, point), 0);
    } else if (!moving && 4 * point.getCovXx() < from.getCovXx()) {
      // A vague place would hide every later move.
      step(point, 0, 0);
    }
  }

  private void move(Estimate from, Estimate to) {
    double began = moving ? from.getTime() : lastNear;
    moving = true;
    step(to, distance(from, to), to.getTime() - began);
  }

  private static double distance(Estimate from, Estimate to) {
    double east = to.getX() - from.getX();
    double north = to.getY() - from.getY();
    return Math.sqrt(east * east + north * north);
  }

  private void step(Estimate to, double metres, double seconds) {
    settle(to);
    out.accept(new Step(to, metres, seconds));
  }

  private void settle(Estimate to) {
    place = to;
    unconfirmed = null;
    lastNear = to.getTime();
    meanX = to.getX();
    meanY = to.getY();
    count = 1;
  }
}
