package org.swarmloc.gateway.alerts;

import org.jspecify.annotations.Nullable;
import org.swarmloc.gateway.alerts.memory.Spot;

/**
 * Tells whether one person stays in one spot. Estimates wander even then, so it asks whether they
 * scatter about their mean more widely than their own covariance explains. Where a device counts
 * steps, those tell what vague estimates cannot.
 */
final class Stillness {
  /** Metres, as a standard deviation, that a person may shift about and still be in one spot. */
  private static final double FIDGET = 0.25;

  /** Errors persist, and so stray further for a while than independent ones would. */
  private static final double INFLATION = 2;

  /** The mean squared distance, in deviations, that means movement. At rest it is below 1. */
  private static final double MOVING = 4;

  /** The most that one estimate counts for, so that an outlier does not restart the clock. */
  private static final double CLAMP = 10;

  /** Seconds over which the scatter is averaged. */
  private static final double MEMORY = 5;

  /** The most seconds that one report vouches for: a silence is not stillness. */
  private static final double MAX_GAP = 10;

  /** In m/s. An estimate is too vague if a slow walk would not show within the time allowed. */
  private static final double VAGUENESS = 1.0 / 15;

  /** Metres beyond the estimate's noise that a person must go before a second alert. */
  private static final double WALKED_AWAY = 2;

  /** That noise in standard deviations: both the spot and the estimate are off. */
  private static final double NOISE = 5;

  /** Steps within the last {@link #MEMORY} or so that are a walk, and no twitch. */
  private static final double WALKING = 3;

  private double lastStep = Double.NaN;
  private long stepCount;
  private double recentSteps;
  private boolean walked;
  private @Nullable Spot reportedAt;
  private double x;
  private double y;
  private int floor;
  private double rested;
  private double scatter;
  private double lastHeard = Double.NaN;

  Stillness(@Nullable Spot reportedAt) {
    this.reportedAt = reportedAt;
  }

  /** Where the person was found still, until they have walked away. */
  @Nullable Spot reportedAt() {
    return reportedAt;
  }

  /** Takes another member's word for that, and keeps the time rested. */
  void setReportedAt(@Nullable Spot spot) {
    reportedAt = spot;
  }

  /** Takes the time of the person's latest step and the count so far, however often. */
  void noteSteps(double time, long count) {
    if (time != lastStep) {
      recentSteps =
          time > lastStep
              ? Math.max(1, count - stepCount) + recentSteps * Math.exp((lastStep - time) / MEMORY)
              : 1;
      stepCount = count;
      walked |= recentSteps > WALKING;
      lastStep = time;
    }
  }

  boolean countsSteps() {
    return !Double.isNaN(lastStep);
  }

  /** The time rested counts from nothing again. */
  void excuse() {
    lastHeard = Double.NaN;
  }

  /** Says whether the person has now been still for the time allowed, once for each spot. */
  boolean observe(PositionGaussian spread, double heard, double allowed) {
    if (heard == lastHeard) {
      return false; // a prediction, which knows nothing new
    }
    double elapsed = Math.min(heard - lastHeard, MAX_GAP);
    lastHeard = heard;
    if (walked) {
      reportedAt = null;
    }
    if (walked || !(elapsed > 0)) {
      walked = false;
      restart(spread);
      return false;
    }
    double distance = Math.min(CLAMP, squaredDeviations(spread));
    scatter -= Math.expm1(-elapsed / Math.min(MEMORY, allowed / 4)) * (distance - scatter);
    if (scatter > MOVING) {
      if (reportedAt != null && hasLeft(reportedAt, spread.x(), spread.y(), spread)) {
        reportedAt = null;
      }
      restart(spread);
      return false;
    }
    if (!countsSteps() && spread.widest() > Math.max(1, VAGUENESS * allowed)) {
      return false;
    }
    rested += elapsed;
    if (distance < CLAMP) {
      x += (spread.x() - x) * elapsed / rested;
      y += (spread.y() - y) * elapsed / rested;
    }
    if (rested < allowed || distance > MOVING) {
      return false;
    }
    if (reportedAt != null && !hasLeft(reportedAt, x, y, spread)) {
      return false;
    }
    reportedAt = Spot.newBuilder().setX(x).setY(y).setFloor(floor).build();
    return true;
  }

  private double squaredDeviations(PositionGaussian spread) {
    double metres = Math.hypot(spread.x() - x, spread.y() - y);
    if (spread.floor() != floor || metres == 0) {
      return spread.floor() == floor ? 0 : CLAMP;
    }
    double deviation = spread.along((spread.x() - x) / metres, (spread.y() - y) / metres);
    return metres * metres / (INFLATION * deviation * deviation + FIDGET * FIDGET);
  }

  private static boolean hasLeft(Spot spot, double x, double y, PositionGaussian spread) {
    double metres = Math.hypot(x - spot.getX(), y - spot.getY());
    return spread.floor() != spot.getFloor() || metres > WALKED_AWAY + NOISE * spread.widest();
  }

  private void restart(PositionGaussian spread) {
    x = spread.x();
    y = spread.y();
    floor = spread.floor();
    rested = 0;
    scatter = 0;
  }
}
