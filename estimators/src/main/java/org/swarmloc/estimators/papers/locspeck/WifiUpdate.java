package org.swarmloc.estimators.papers.locspeck;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.swarmloc.estimators.maps.radio.Lattice;
import org.swarmloc.estimators.maps.radio.Scan;
import org.swarmloc.estimators.maps.radio.SignalModel;

/**
 * Equation 15: a scan's readings as independent Gaussians about the map's means. As in the paper,
 * nothing is tempered, no gain is learnt, and what was not heard says nothing.
 */
final class WifiUpdate {
  /** For a source that the map does not expect in a place: about as weak as radios can hear. */
  private static final SignalModel.Level OUT_OF_REACH = new SignalModel.Level(-95, 5, 0);

  /** Cells drawn from the whole map at each scan, to see whether the particles are lost. */
  private static final int PROBES = 32;

  /** By how much, for each reading, a probe must beat every particle: two deviations' worth. */
  private static final double LOST_MARGIN = 2;

  /** Readings' worth added to that margin, so that a scan of one or two never decides. */
  private static final int LOST_READINGS = 4;

  private final SignalModel map;
  private final Lattice lattice;
  private final List<Scan.Reading> readings;
  private final Map<Integer, Double> byCell = new HashMap<>();

  WifiUpdate(SignalModel map, Scan scan) {
    this.map = map;
    lattice = map.lattice();
    readings = scan.readings().stream().filter(reading -> map.knows(reading.source())).toList();
  }

  double logLikelihood(int floor, double x, double y) {
    return byCell.computeIfAbsent(lattice.cellAt(floor, x, y), this::inCell);
  }

  /** Whether some other place, such as the same one on another floor, fits far better. */
  boolean refutes(LocSpeckParticles cloud, int floor, RandomGenerator random) {
    double best = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < cloud.size(); i++) {
      best = Math.max(best, logLikelihood(floor, cloud.x[i], cloud.y[i]));
    }
    double needed = best + LOST_MARGIN * (readings.size() + LOST_READINGS);
    Gaussian here = cloud.moments();
    return lattice.floors().stream()
            .anyMatch(other -> logLikelihood(other, here.x(), here.y()) > needed)
        || IntStream.range(0, PROBES)
            .anyMatch(i -> inCell(random.nextInt(lattice.size())) > needed);
  }

  /** The floor of the likeliest cell, and particles drawn over it in proportion to likelihood. */
  Start start(int count, RandomGenerator random) {
    double[] fits = IntStream.range(0, lattice.size()).mapToDouble(this::inCell).toArray();
    int best = 0;
    for (int cell = 1; cell < fits.length; cell++) {
      best = fits[cell] > fits[best] ? cell : best;
    }
    int floor = lattice.floor(best);
    double[] sums = new double[fits.length];
    double total = 0;
    for (int cell = 0; cell < fits.length; cell++) {
      total += lattice.floor(cell) == floor ? Math.exp(fits[cell] - fits[best]) : 0;
      sums[cell] = total;
    }
    double variance = lattice.spacing() * lattice.spacing();
    LocSpeckParticles cloud = FirstCloud.around(Gaussian.round(0, 0, variance), count, random);
    int cell = 0;
    for (int i = 0; i < count; i++) {
      while (sums[cell] < total * (i + 0.5) / count) {
        cell++;
      }
      cloud.x[i] += lattice.x(cell);
      cloud.y[i] += lattice.y(cell);
    }
    return new Start(floor, cloud);
  }

  record Start(int floor, LocSpeckParticles cloud) {}

  private double inCell(int cell) {
    double sum = 0;
    for (Scan.Reading reading : readings) {
      SignalModel.Level level = map.level(reading.source(), cell).orElse(OUT_OF_REACH);
      double variance =
          level.deviation() * level.deviation() + map.trust().noise() * map.trust().noise();
      double residual = reading.rss() - level.mean();
      sum -= (Math.log(variance) + residual * residual / variance) / 2;
    }
    return sum;
  }
}
