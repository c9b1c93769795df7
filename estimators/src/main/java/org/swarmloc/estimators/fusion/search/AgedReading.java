package org.swarmloc.estimators.fusion.search;

import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.model.StateBlock;

/**
 * A sighting as it bears on where the node is now.
 *
 * @param blur the variance, in m², that its peers' doubt and the node's unseen motion add
 * @param movedX the node's displacement since, in the frame of its odometry
 * @param turnVariance in rad², of the turn since that nothing has measured
 */
record AgedReading(
    PastReading sighting, double blur, double movedX, double movedY, double turnVariance) {
  /** The radio at its other end; the node itself, if it has none. */
  Pose far() {
    return sighting
        .poses()
        .get(sighting.self() == 0 ? Math.min(1, sighting.poses().size() - 1) : 0);
  }

  boolean needsHeading() {
    return sighting.self() == 0 && sighting.reading().needs().contains(StateBlock.HEADING);
  }

  /** The deviation of its error in metres, or for an angle that of the blur alone. */
  double metres() {
    return Math.sqrt(
        blur
            + (sighting.reading().errors().isAngle()
                ? 0
                : sighting.variance() + sighting.commonVariance()));
  }
}
