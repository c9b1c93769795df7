package org.swarmloc.estimators.motion.deadreckoning;

import java.util.Optional;
import org.swarmloc.estimators.motion.deadreckoning.state.SavedReckoning;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.protocol.Measurement;

/**
 * Gives a node's motion as steps, whichever sensor measures it, and says for how long the lack of a
 * step means that the node has not moved. Odometry outranks the other sensors.
 */
public final class Reckoning {
  /** In seconds. A device that shakes for longer with no step is being carried, or is off. */
  private static final double PATIENCE = 3;

  /** In seconds. A device that reports only steps says nothing while its wearer stands. */
  private static final double STEP_PATIENCE = 10;

  /** In metres: odometry is gathered into steps of this length. */
  private static final double ROLL = 0.25;

  private final NodeKind kind;
  private final Pedometer pedometer;
  private double until;
  private boolean stepped;
  private boolean unoriented;
  private double heading;
  private double east;
  private double north;
  private double rolled;

  public Reckoning(NodeKind kind, SavedReckoning saved) {
    this.kind = kind;
    pedometer = new Pedometer(saved.getPedometer());
    until = saved.hasUntil() ? saved.getUntil() : Double.NEGATIVE_INFINITY;
    stepped = saved.getStepped();
    unoriented = saved.getUnoriented();
    heading = saved.getHeading();
    east = saved.getEast();
    north = saved.getNorth();
    rolled = saved.hasRolled() ? saved.getRolled() : Double.NEGATIVE_INFINITY;
  }

  public SavedReckoning save() {
    return SavedReckoning.newBuilder()
        .setPedometer(pedometer.save())
        .setUntil(until)
        .setStepped(stepped)
        .setUnoriented(unoriented)
        .setHeading(heading)
        .setEast(east)
        .setNorth(north)
        .setRolled(rolled)
        .build();
  }

  /** Whether a row is of use. The jolts of something on wheels are no steps. */
  public boolean takes(Measurement row) {
    boolean walks = kind == NodeKind.PERSON || kind == NodeKind.UNKNOWN;
    return row.hasOdometry()
        || (!rolls(row.getTime()) && (row.hasStep() || (row.hasImu() && walks)));
  }

  /** The step that a row completes. It must be one that this {@link #takes}. */
  public Optional<Step> take(Measurement row) {
    double time = row.getTime();
    if (row.hasOdometry()) {
      return roll(time, row.getOdometry());
    }
    Optional<Step> step = pedometer.take(row);
    if (step.isPresent()) {
      stepped = true;
      unoriented = !step.get().oriented();
      heading = step.get().heading();
      until = time + (row.hasStep() ? STEP_PATIENCE : PATIENCE);
    } else if (pedometer.still(time) && (stepped || kind == NodeKind.PERSON)) {
      until = Math.max(until, time + PATIENCE);
    }
    return step;
  }

  /** The time up to which steps tell all of the node's motion. */
  public double until() {
    return until;
  }

  /** Whether headings count from east, and not from some unknown direction. */
  public boolean oriented() {
    return !unoriented;
  }

  /** The latest heading, before its bias is added. */
  public double heading() {
    return heading;
  }

  /** Whether odometry is coming. */
  public boolean rolls(double time) {
    return time <= rolled + PATIENCE;
  }

  private Optional<Step> roll(double time, Measurement.Odometry row) {
    east += row.getDistance() * Math.cos(heading + row.getTurn() / 2);
    north += row.getDistance() * Math.sin(heading + row.getTurn() / 2);
    heading += row.getTurn();
    unoriented = true;
    rolled = time;
    until = time + PATIENCE;
    double length = Math.hypot(east, north);
    if (length < ROLL) {
      return Optional.empty();
    }
    var step = new Step(time, length, Math.atan2(north, east), false);
    east = 0;
    north = 0;
    return Optional.of(step);
  }
}
