package org.swarmloc.estimators.papers.locspeck;

import java.util.stream.IntStream;
import org.swarmloc.estimators.maps.plan.Storey;

/** Equation 16: a particle outside the floor plan has no weight. Walls do not count. */
record PlanUpdate(Storey storey) {
  /** As good as zero weight, yet finite, for the update is applied in stages. */
  private static final double LOG_NOTHING = -50;

  /** False if all particles are inside, or if none is and the update would leave nothing. */
  boolean divides(LocSpeckParticles cloud) {
    long inside =
        IntStream.range(0, cloud.size())
            .filter(i -> storey.walkable(cloud.x[i], cloud.y[i]))
            .count();
    return inside > 0 && inside < cloud.size();
  }

  double logLikelihood(double x, double y) {
    return storey.walkable(x, y) ? 0 : LOG_NOTHING;
  }
}
