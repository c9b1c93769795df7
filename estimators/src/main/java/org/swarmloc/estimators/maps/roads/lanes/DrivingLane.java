package org.swarmloc.estimators.maps.roads.lanes;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.maps.roads.lanes.state.SavedLane;
import org.swarmloc.estimators.trellis.Trellis;
import org.swarmloc.protocol.Measurement;

/**
 * One vehicle's lane, counted from 1 on the right (Trogh, 5.4.2). The thesis's penalty for each
 * starting lane is the cost of a path whose states are lanes, so Viterbi's algorithm finds it.
 */
public final class DrivingLane {
  /** In m/s: any slower, and a swerve is as likely a manoeuvre. */
  private static final double LEAST_SPEED = 8;

  /** In seconds: two changes may seem to overlap by this much. */
  private static final double OVERLAP = 0.6;

  /** In seconds: a lane is given for this long after the last imu row. */
  private static final double SILENCE = 5;

  /** A change that fits this well is shown before its rivals have had their time. */
  private static final double CLEAR = 0.8;

  /** Costs: of a change that did not happen, one that was missed, and each lane from the right. */
  private static final double FALSE_CHANGE = 4;

  private static final double MISSED_CHANGE = 3;
  private static final double KEEP_RIGHT = 0.01;

  /** The cost of lanes being added or dropped on the side that the map does not suggest. */
  private static final double OTHER_SIDE = 1;

  private final LateralAcceleration lateral;
  private final List<LaneChange> changes = new ArrayList<>();
  private Trellis trellis;
  private @Nullable List<Trellis.Survivor> path;
  private @Nullable LaneChange pending;
  private int lanes;
  private double speed;
  private double sensed;
  private double free;

  public DrivingLane(SavedLane saved) {
    lateral = new LateralAcceleration(saved);
    lanes = saved.getLanes();
    speed = saved.getSpeed();
    sensed = saved.hasSensed() ? saved.getSensed() : Double.NEGATIVE_INFINITY;
    free = saved.hasSensed() ? saved.getFree() : Double.NEGATIVE_INFINITY;
    trellis =
        new Trellis(
            IntStream.range(0, saved.getCostsCount())
                .mapToObj(
                    lane -> new Trellis.Survivor(saved.getStepTime(), lane, saved.getCosts(lane)))
                .toList());
    if (saved.hasPending()) {
      SavedLane.Change change = saved.getPending();
      pending =
          new LaneChange(
              change.getTime(), change.getSeconds(), change.getDirection(), change.getStrength());
    }
  }

  public SavedLane save() {
    var saved = SavedLane.newBuilder();
    if (Double.isFinite(sensed)) {
      saved.setSensed(sensed).setFree(free).setLanes(lanes).setSpeed(speed);
      lateral.save(saved);
      trellis.survivors().forEach(lane -> saved.addCosts(lane.cost()).setStepTime(lane.time()));
    }
    if (pending != null) {
      saved
          .getPendingBuilder()
          .setTime(pending.time())
          .setSeconds(pending.seconds())
          .setDirection(pending.direction())
          .setStrength(pending.strength());
    }
    return saved.build();
  }

  public boolean isSensing(double time) {
    return time <= sensed + SILENCE;
  }

  public void sense(double time, Measurement.Imu imu) {
    sensed = time;
    if (!lateral.add(time, imu, speed >= LEAST_SPEED)) {
      return;
    }
    if (pending != null && time > end(pending) + pending.seconds() + OVERLAP) {
      settle(pending);
    }
    if (lanes >= 2 && speed >= LEAST_SPEED) {
      Swerve.endingIn(lateral.latest(), time).ifPresent(this::consider);
    }
  }

  /** A change's first peak looks like the second of a change the other way, so rivals compete. */
  private void consider(LaneChange found) {
    double start = found.time() - found.seconds() / 2;
    if (pending != null && start >= end(pending) - OVERLAP) {
      settle(pending);
    }
    if (start >= free && (pending == null || found.strength() > pending.strength())) {
      pending = found;
      path = null;
    }
  }

  private static double end(LaneChange change) {
    return change.time() + change.seconds() / 2;
  }

  /** Takes the arc that the vehicle is on, and its speed in m/s. */
  public void follow(double time, RoadNetwork roads, int arc, double newSpeed) {
    speed = newSpeed;
    int added = roads.road(arc).lanes() - lanes;
    if (added != 0) {
      lanes += added;
      double onRight = branchesRight(roads, arc) ? 0 : OTHER_SIDE;
      path = null;
      trellis =
          next(
              time,
              (lane, target) -> {
                target.to(Math.min(lanes - 1, lane), OTHER_SIDE - onRight);
                target.to(Math.max(0, Math.min(lanes - 1, lane + added)), onRight);
              });
    }
  }

  /** At a time that is remembered, on a road of so many lanes; empty with no imu rows by then. */
  public OptionalInt at(double time, int onRoad) {
    if (path == null) {
      path = (pending != null && pending.strength() > CLEAR ? after(pending) : trellis).path();
    }
    int step = path.size() - 1;
    while (step >= 0 && path.get(step).time() > time) {
      step--;
    }
    return step < 0 || !isSensing(time)
        ? OptionalInt.empty()
        : OptionalInt.of(Math.min(onRoad, path.get(step).state() + 1));
  }

  /** Those that are remembered. */
  public List<LaneChange> changes() {
    return List.copyOf(changes);
  }

  public void forgetBefore(double time) {
    if (Double.isFinite(time)) {
      trellis.forgetBefore(time);
      changes.removeIf(change -> change.time() < time);
    }
  }

  private void settle(LaneChange change) {
    changes.add(change);
    free = end(change) - OVERLAP;
    pending = null;
    trellis = after(change);
    path = null;
  }

  private Trellis after(LaneChange change) {
    return next(
        change.time(),
        (lane, target) -> {
          target.to(lane, FALSE_CHANGE * change.strength());
          if (lane + change.direction() >= 0 && lane + change.direction() < lanes) {
            target.to(lane + change.direction(), 0);
          }
        });
  }

  private Trellis next(double time, Trellis.Moves moves) {
    var step = new Trellis.Step(time, lanes, moves, lane -> KEEP_RIGHT * lane, MISSED_CHANGE);
    return trellis.next(step, Trellis.NO_BEAM);
  }

  /** Whether a road joins or leaves on the right where this arc begins, and none on the left. */
  private static boolean branchesRight(RoadNetwork roads, int arc) {
    int back = arc ^ 1;
    // Seen from the way back, the road that was driven is the one that goes on most nearly
    // straight.
    List<Double> turns =
        IntStream.range(0, roads.exits(back))
            .map(which -> roads.exit(back, which))
            .filter(
                other ->
                    other != arc && roads.road(other).effort(Mode.CAR) < Double.POSITIVE_INFINITY)
            .mapToObj(other -> roads.turn(back, other))
            .sorted(Comparator.comparingDouble(Math::abs))
            .toList();
    return turns.size() == 2 && turns.get(1) > turns.get(0);
  }
}
