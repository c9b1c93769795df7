package org.swarmloc.estimators.papers.locspeck;

import java.util.random.RandomGenerator;
import org.ejml.data.DMatrix3x3;
import org.ejml.dense.fixed.CommonOps_DDF3;

/**
 * Parts the copies that resampling makes, which a node at rest would otherwise keep for ever. Each
 * particle is drawn towards the mean as it is jittered, so mean and covariance stay as they were.
 *
 * @param root the lower Cholesky factor of the covariance of x, y and heading
 */
record ParticleJitter(double x, double y, double heading, DMatrix3x3 root) {
  /** rad². Keeps the covariance positive definite when all headings agree. */
  private static final double MIN_HEADING_VARIANCE = 1e-9;

  static ParticleJitter fit(LocSpeckParticles cloud) {
    double east = 0;
    double north = 0;
    for (int i = 0; i < cloud.size(); i++) {
      east += cloud.weight(i) * Math.cos(cloud.heading[i]);
      north += cloud.weight(i) * Math.sin(cloud.heading[i]);
    }
    double heading = Math.atan2(north, east);
    Gaussian position = cloud.moments();
    double withX = 0;
    double withY = 0;
    double variance = MIN_HEADING_VARIANCE;
    for (int i = 0; i < cloud.size(); i++) {
      double turn = wrapped(cloud.heading[i] - heading);
      withX += cloud.weight(i) * turn * (cloud.x[i] - position.x());
      withY += cloud.weight(i) * turn * (cloud.y[i] - position.y());
      variance += cloud.weight(i) * turn * turn;
    }
    var root =
        new DMatrix3x3(
            position.xx(),
            position.xy(),
            withX,
            position.xy(),
            position.yy(),
            withY,
            withX,
            withY,
            variance);
    if (!CommonOps_DDF3.cholL(root)) {
      root.zero();
    }
    return new ParticleJitter(position.x(), position.y(), heading, root);
  }

  void jitter(LocSpeckParticles cloud, RandomGenerator random) {
    // Half of Silverman's bandwidth for three dimensions, as is usual where there may be two modes.
    double bandwidth = 0.5 * Math.pow(0.8 / cloud.size(), 1.0 / 7);
    double keep = Math.sqrt(1 - bandwidth * bandwidth);
    for (int i = 0; i < cloud.size(); i++) {
      double a = bandwidth * random.nextGaussian();
      double b = bandwidth * random.nextGaussian();
      double c = bandwidth * random.nextGaussian();
      double turn = wrapped(cloud.heading[i] - heading);
      cloud.x[i] = x + keep * (cloud.x[i] - x) + root.a11 * a;
      cloud.y[i] = y + keep * (cloud.y[i] - y) + root.a21 * a + root.a22 * b;
      cloud.heading[i] = heading + keep * turn + root.a31 * a + root.a32 * b + root.a33 * c;
    }
  }

  private static double wrapped(double angle) {
    return angle - 2 * Math.PI * Math.rint(angle / (2 * Math.PI));
  }
}
