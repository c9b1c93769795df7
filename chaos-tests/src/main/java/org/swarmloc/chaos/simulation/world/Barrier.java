package org.swarmloc.chaos.simulation.world;

import org.locationtech.jts.geom.LineSegment;

/**
 * A straight piece of wall, or one face of an obstacle.
 *
 * @param top its height in metres; radio passes freely above it
 * @param loss what a signal loses in passing it, in dB
 */
public record Barrier(LineSegment line, double top, double loss) {}
