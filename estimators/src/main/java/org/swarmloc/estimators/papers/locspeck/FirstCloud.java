package org.swarmloc.estimators.papers.locspeck;

import java.util.random.RandomGenerator;
import org.swarmloc.protocol.Measurement;

/** The particles of a node that knew nothing before one measurement. Headings are uniform. */
final class FirstCloud {
  private FirstCloud() {}

  static LocSpeckParticles around(Gaussian centre, int count, RandomGenerator random) {
    double rootXx = Math.sqrt(centre.xx());
    double rootYx = rootXx > 0 ? centre.xy() / rootXx : 0;
    double rootYy = Math.sqrt(Math.max(0, centre.yy() - rootYx * rootYx));
    var cloud = new LocSpeckParticles(count);
    for (int i = 0; i < count; i++) {
      double first = random.nextGaussian();
      cloud.x[i] = centre.x() + rootXx * first;
      cloud.y[i] = centre.y() + rootYx * first + rootYy * random.nextGaussian();
      cloud.heading[i] = random.nextDouble(-Math.PI, Math.PI);
    }
    return cloud;
  }

  /** Spaced evenly on the circle that a range draws about the other end. */
  static LocSpeckParticles ring(
      Gaussian centre, Measurement.Range row, double rise, int count, RandomGenerator random) {
    LocSpeckParticles cloud = around(centre, count, random);
    double sigma = LocSpeckRangeUpdate.sigma(row);
    for (int i = 0; i < count; i++) {
      double range = Math.max(row.getRange(), Math.abs(rise)) + sigma * random.nextGaussian();
      double radius = Math.sqrt(Math.abs(range * range - rise * rise));
      double bearing = 2 * Math.PI * i / count;
      cloud.x[i] += radius * Math.cos(bearing);
      cloud.y[i] += radius * Math.sin(bearing);
    }
    return cloud;
  }
}
