package org.swarmloc.estimators.fusion.search;

/** A pose and the path's length by odometry or steps alone, in a frame of its own. */
public record DeadReckonedPose(double x, double y, double heading, double length) {
  DeadReckonedPose moved(double distance, double turn) {
    return new DeadReckonedPose(
        x + distance * Math.cos(heading + turn / 2),
        y + distance * Math.sin(heading + turn / 2),
        heading + turn,
        length + Math.abs(distance));
  }
}
