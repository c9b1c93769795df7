package org.swarmloc.estimators.maps.roads;

import java.util.Set;

/**
 * What the map says of a way, in one direction. Equal ones are shared.
 *
 * @param speed the limit, in m/s
 * @param lanes in this direction; at least 1
 * @param admitted the modes that may use the way at all
 * @param allowed those that may go in this direction
 */
public record Road(
    RoadClass kind,
    double speed,
    int lanes,
    boolean roundabout,
    Set<Mode> admitted,
    Set<Mode> allowed) {

  /** In m/s: a road this fast is as good as any to a driver. */
  private static final double OPEN_ROAD = 25;

  /** What a metre against a rule counts as. Cyclists and walkers break them far more readily. */
  private static final double DRIVEN_AGAINST_RULE = 5;

  private static final double AGAINST_RULE = 1.5;

  /** In metres. */
  private static final double LANE_WIDTH = 3.5;

  public boolean allows(Mode mode) {
    return allowed.contains(mode);
  }

  /**
   * How many metres of the best road one metre of this is worth: at least 1, and infinite where the
   * mode cannot go. A rule is no wall, as maps err and a fire engine may break it.
   */
  public double effort(Mode mode) {
    if (!admitted.contains(mode)
        && !kind.isBuiltFor(mode)
        && (mode == Mode.CAR || kind == RoadClass.MOTORWAY)) {
      return Double.POSITIVE_INFINITY;
    }
    if (mode != Mode.CAR) {
      return allows(mode) ? 1 : AGAINST_RULE;
    }
    // The fourth root is a driver's compromise between the shortest way and the quickest.
    double slowness = Math.sqrt(Math.sqrt(Math.max(1, OPEN_ROAD / speed)));
    return slowness * (allows(mode) ? 1 : admitted.contains(mode) ? DRIVEN_AGAINST_RULE : 2);
  }

  /** The deviation of a traveller from the line that the map draws, in metres. */
  public double spread() {
    return LANE_WIDTH * (1 + lanes) / 3;
  }
}
