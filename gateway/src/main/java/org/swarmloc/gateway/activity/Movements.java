package org.swarmloc.gateway.activity;

import java.time.Duration;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.swarmloc.gateway.sharing.SharedRecords;
import org.swarmloc.gateway.sharing.SharedTable;
import org.swarmloc.protocol.Estimate;

/** When each node last moved. Every member follows every node, and its owner stores the outcome. */
public final class Movements {
  private static final Duration LIFETIME = Duration.ofDays(366);

  /** Seconds between stores of a node that keeps moving. */
  private static final double STORE_PERIOD = 30;

  /**
   * Nodes whose last move is stored: a full register. That of any further one is lost at a stop.
   */
  private static final int MAX_STORED = 20_000;

  /** Where a node last moved to, so that a move while the server was down is noticed too. */
  record Place(double time, double x, double y, int floor, String frame, double variance) {
    static Place of(Estimate at, double time) {
      return new Place(
          time,
          at.getX(),
          at.getY(),
          at.getFloor(),
          at.getFrame(),
          Math.max(at.getCovXx(), at.getCovYy()));
    }

    Estimate estimate() {
      var at = Estimate.newBuilder().setTime(time).setX(x).setY(y).setFloor(floor).setFrame(frame);
      return at.setCovXx(variance).setCovYy(variance).build();
    }
  }

  private final SharedTable<Place> stored;
  private final Map<String, Follower> followers = new ConcurrentHashMap<>();

  public Movements(SharedRecords records) {
    stored = records.table("movements", Place.class, LIFETIME);
  }

  /** For one thread. */
  void observe(String node, Estimate measured, boolean own) {
    followers.computeIfAbsent(node, Follower::new).observe(measured, own);
  }

  void forget(String node) {
    followers.remove(node);
    stored.remove(node);
  }

  /** When it last moved, or else was first placed. */
  public OptionalDouble movedAt(String node) {
    Follower follower = followers.get(node);
    double time =
        Math.max(
            follower == null ? 0 : follower.movedAt, stored.get(node).map(Place::time).orElse(0.0));
    return time == 0 ? OptionalDouble.empty() : OptionalDouble.of(time);
  }

  private final class Follower {
    private final String node;
    private final SteadyTrack track = new SteadyTrack(this::step);
    private volatile double movedAt;
    private double lastSeen;
    private @Nullable Estimate unstored;

    Follower(String node) {
      this.node = node;
      stored.get(node).ifPresent(place -> track.add(place.estimate()));
      unstored = null;
    }

    void observe(Estimate measured, boolean own) {
      if (measured.getTime() != lastSeen) {
        lastSeen = measured.getTime();
        track.add(measured);
      }
      double storedAt = stored.get(node).map(Place::time).orElse(0.0);
      if (storedAt == 0 && stored.size() >= MAX_STORED) {
        unstored = null;
      } else if (own
          && unstored != null
          && (!track.isMoving() || movedAt - storedAt >= STORE_PERIOD)) {
        stored.put(node, Place.of(unstored, Math.max(movedAt, storedAt)));
        unstored = null;
      }
    }

    private void step(SteadyTrack.Step step) {
      unstored = step.to();
      if (step.seconds() > 0 || movedAt == 0) {
        movedAt = step.to().getTime();
      }
    }
  }
}
