package org.swarmloc.estimators.motion.deadreckoning;

/**
 * One step, before the walker's own stride scale and heading bias are applied.
 *
 * @param time when it ended
 * @param length in metres
 * @param heading in radians, counter-clockwise from east
 * @param oriented false if the device has no compass, so that its headings share an unknown offset
 */
public record Step(double time, double length, double heading, boolean oriented) {}
