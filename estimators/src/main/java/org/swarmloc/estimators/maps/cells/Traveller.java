package org.swarmloc.estimators.maps.cells;

import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.maps.roads.Spot;

/**
 * One particle: a subscriber who follows the roads, or roams where there are none. Its values are
 * floats, so that a saved one is small and yet exact.
 */
public final class Traveller {
  static final int NO_ROAD = -1;

  /** The share of the time spent waiting, and the range of the pace for the rest of it. */
  private static final double WAITING = 0.15;

  private static final double LEAST_PACE = 0.45;
  private static final double MOST_PACE = 1.1;

  /** The chances, at a change of pace, that a walker turns back and that a rider does. */
  private static final double WALKER_RETURNS = 0.1;

  private static final double RIDER_RETURNS = 0.01;

  /** In radians: how far someone who is on no road turns at a change of pace. */
  private static final double SWERVE = 1;

  /** In metres: someone who is this near a road takes it. */
  private static final double KERB = 30;

  /** The chance of going on at a dead end, which may be the edge of the map. */
  private static final double BEYOND = 0.2;

  /** No move passes more junctions, so that a ring of arcs with no length cannot hold it. */
  private static final int MOST_JUNCTIONS = 100;

  int arc = NO_ROAD;
  TravelMode gait = TravelMode.REST;
  float offset;
  float x;
  float y;
  float heading;

  /** As a share of the gait's speed. */
  float pace;

  /** In dB: how much more than the model its phone hears. */
  float gain;

  /** Its logarithm. */
  float weight;

  public double x() {
    return x;
  }

  public double y() {
    return y;
  }

  public TravelMode gait() {
    return gait;
  }

  public double gain() {
    return gain;
  }

  public void addGain(double decibels) {
    gain += (float) decibels;
  }

  /** Off any road. */
  public void place(double atX, double atY, double facing) {
    arc = NO_ROAD;
    x = (float) atX;
    y = (float) atY;
    heading = (float) facing;
  }

  public void shift(double east, double north) {
    place(x + east, y + north, heading);
  }

  void place(Spot spot) {
    arc = spot.arc();
    offset = (float) spot.offset();
    x = (float) spot.x();
    y = (float) spot.y();
    heading = (float) Angles.atan2(spot.north(), spot.east());
  }

  void copy(Traveller other) {
    arc = other.arc;
    gait = other.gait;
    offset = other.offset;
    x = other.x;
    y = other.y;
    heading = other.heading;
    pace = other.pace;
    gain = other.gain;
  }

  /** Takes up a gait at any pace, on the nearest road that allows it. */
  public void adopt(TravelMode next, @Nullable RoadNetwork roads, RandomGenerator random) {
    gait = next;
    pace = anyPace(random);
    if (roads != null && arc != NO_ROAD && Double.isInfinite(roads.road(arc).effort(gait.mode))) {
      arc = NO_ROAD;
    }
    join(roads, KERB);
  }

  /** Stands still, for as long as a pace lasts. */
  public void halt(TravelMode next) {
    gait = next;
    pace = 0;
  }

  /** Goes on at about so many metres a second. */
  public void keepUp(double speed, @Nullable RoadNetwork roads) {
    pace = gait == TravelMode.REST ? 0 : (float) (speed / fullSpeed(roads));
  }

  /** In m/s. */
  double speed(@Nullable RoadNetwork roads) {
    return pace * fullSpeed(roads);
  }

  private double fullSpeed(@Nullable RoadNetwork roads) {
    return gait == TravelMode.DRIVE && roads != null && arc != NO_ROAD
        ? roads.road(arc).speed()
        : gait.speed();
  }

  /** Keeps a pace for {@link Whereabouts#PERSISTENCE} on average. */
  public void move(double seconds, @Nullable RoadNetwork roads, RandomGenerator random) {
    for (double left = seconds; left > 0 && gait != TravelMode.REST; ) {
      double kept = -Whereabouts.PERSISTENCE * Math.log(1 - random.nextDouble());
      go(Math.min(left, kept), roads, random);
      left -= kept;
      if (left > 0) {
        changePace(roads, random);
      }
    }
  }

  /** Is put down about so many metres away, facing any way, unless it rests. */
  public void stray(double sigma, @Nullable RoadNetwork roads, RandomGenerator random) {
    if (gait != TravelMode.REST) {
      place(
          x + sigma * random.nextGaussian(),
          y + sigma * random.nextGaussian(),
          random.nextDouble(2 * Math.PI));
      join(roads, 2 * sigma);
    }
  }

  private void changePace(@Nullable RoadNetwork roads, RandomGenerator random) {
    pace = anyPace(random);
    if (roads == null || arc == NO_ROAD) {
      heading += (float) (SWERVE * random.nextGaussian());
      join(roads, KERB);
    } else if (random.nextDouble() < (gait == TravelMode.WALK ? WALKER_RETURNS : RIDER_RETURNS)) {
      place(roads.reverse(roads.at(arc, offset)));
    }
  }

  private static float anyPace(RandomGenerator random) {
    return random.nextDouble() < WAITING ? 0 : (float) random.nextDouble(LEAST_PACE, MOST_PACE);
  }

  private void join(@Nullable RoadNetwork roads, double reach) {
    if (roads != null && arc == NO_ROAD && gait != TravelMode.REST) {
      roads
          .nearest(x, y, reach, gait.mode)
          .map(
              it ->
                  it.east() * Math.cos(heading) + it.north() * Math.sin(heading) < 0
                      ? roads.reverse(it)
                      : it)
          .ifPresent(this::place);
    }
  }

  private void go(double seconds, @Nullable RoadNetwork roads, RandomGenerator random) {
    double left = seconds;
    for (int i = 0; roads != null && arc != NO_ROAD && pace > 0 && i < MOST_JUNCTIONS; i++) {
      double toEnd = (roads.length(arc) - offset) / speed(roads);
      if (toEnd >= left) {
        place(roads.at(arc, offset + left * speed(roads)));
        return;
      }
      left -= toEnd;
      int next = turn(roads, gait.mode, random);
      if (next == (arc ^ 1) && random.nextDouble() < BEYOND) {
        place(roads.at(arc, roads.length(arc)));
        arc = NO_ROAD;
      } else {
        place(roads.at(next, 0));
      }
    }
    if (arc == NO_ROAD) {
      double metres = left * speed(roads);
      shift(metres * Math.cos(heading), metres * Math.sin(heading));
    }
  }

  /** Mostly straight on, and by the better road; back only from a dead end. */
  private int turn(RoadNetwork roads, Mode mode, RandomGenerator random) {
    int chosen = arc ^ 1;
    double total = 0;
    for (int which = roads.exits(arc) - 1; which >= 0; which--) {
      int next = roads.exit(arc, which);
      double effort = roads.road(next).effort(mode);
      if (next != (arc ^ 1) && Double.isFinite(effort)) {
        double appeal = Math.exp(-Math.abs(roads.turn(arc, next))) / (effort * effort * effort);
        total += appeal;
        chosen = random.nextDouble() * total < appeal ? next : chosen;
      }
    }
    return chosen;
  }
}
