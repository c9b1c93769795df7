package org.swarmloc.chaos.simulation.town;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.locationtech.jts.geom.Coordinate;

/** A smooth random value for each place, nearly Gaussian, with mean 0 and variance 1. */
final class Field {
  private static final int WAVES = 12;

  private record Wave(double east, double north, double phase) {}

  private final List<Wave> waves = new ArrayList<>();

  /** It changes over about so many metres. */
  Field(double grain, Random random) {
    while (waves.size() < WAVES) {
      double east = random.nextGaussian() / grain;
      waves.add(new Wave(east, random.nextGaussian() / grain, 2 * Math.PI * random.nextDouble()));
    }
  }

  double at(Coordinate place) {
    double sum = 0;
    for (Wave wave : waves) {
      sum += StrictMath.cos(wave.east * place.x + wave.north * place.y + wave.phase);
    }
    return sum * Math.sqrt(2.0 / WAVES);
  }
}
