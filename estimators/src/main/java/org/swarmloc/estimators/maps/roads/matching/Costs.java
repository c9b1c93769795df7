package org.swarmloc.estimators.maps.roads.matching;

import org.swarmloc.estimators.maps.roads.Mode;

/** The hidden Markov model, in negative logarithms of probability. */
final class Costs {
  /** Of a right angle at a junction, or a change of road class: half as likely as going on. */
  static final double TURN = 0.7;

  /** Of turning back. */
  static final double U_TURN = 5;

  /** Paths that cost this much more than the cheapest are dropped. */
  static final double BEAM = 16;

  /** In spreads: errors are Gaussian up to here, and exponential beyond, as multipath's are. */
  private static final double CORE = 1.5;

  /** In spreads: a road this far off is less likely than none, in any mode. */
  private static final double REACH = 9;

  /** In metres, and in metres for each metre between two fixes: a usual detour. */
  private static final double LEAST_DETOUR = 6;

  private static final double DETOUR_SHARE = 0.1;

  /** What a winding road loses to a long straight line, as a share of it. */
  private static final double WINDING = 0.5;

  private Costs() {}

  /** Of a fix at that distance from its road. */
  static double emission(Fix fix, double distance) {
    double z = distance / fix.spread();
    return z < CORE ? z * z / 2 : CORE * (z - CORE / 2);
  }

  /** Of a fix on no road, of leaving the roads, and of coming back. Walkers do so most readily. */
  static double offRoad(Mode mode) {
    return switch (mode) {
      case FOOT -> 4;
      case BICYCLE -> 6;
      case CAR -> 8;
    };
  }

  /** In metres: no farther road is considered. */
  static double reach(Fix fix) {
    return REACH * fix.spread();
  }

  /** The metres of detour that cost 1, between fixes so far apart (Newson and Krumm's β). */
  static double detourScale(double chord) {
    return LEAST_DETOUR + DETOUR_SHARE * chord;
  }

  /** Of covering that distance across country, so that it is no short cut. */
  static double across(double chord) {
    return WINDING * Math.max(0, chord - Selection.UPDATE_DISTANCE) / detourScale(chord);
  }
}
