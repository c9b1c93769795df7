package org.swarmloc.estimators.maps.roads.lanes;

/**
 * A change of lane: a peak of lateral acceleration, and then one the other way (Trogh, 5.4.1).
 *
 * @param time of its middle
 * @param seconds how long it took
 * @param direction 1 to the left, -1 to the right
 * @param strength how well it fits: the share of the misfit that it removes
 */
public record LaneChange(double time, double seconds, int direction, double strength) {}
