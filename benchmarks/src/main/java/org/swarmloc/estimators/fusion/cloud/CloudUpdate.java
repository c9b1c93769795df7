package org.swarmloc.estimators.fusion.cloud;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.swarmloc.estimators.maps.radio.Likelihood;
import org.swarmloc.estimators.particles.SplitMix;
import org.swarmloc.estimators.particles.Systematic;
import org.swarmloc.estimators.site.Position;

/**
 * One update of the default filter's cloud, for the benchmarks: move, weigh by a scan, take the
 * mean, and resample if the weights are uneven. It is in this package to reach {@link Particles}.
 */
public final class CloudUpdate {
  private static final int COUNT = Particles.COUNT;

  /** In metres: the width of a step's noise. */
  private static final float STRAY = 3;

  private CloudUpdate() {}

  /** Each call is an update, and gives the mean x. */
  public static DoubleSupplier ofArrays(Supplier<Likelihood> scans, Position start) {
    var cloud = new Particles(start.x(), start.y());
    var random = new SplitMix(1);
    return () -> {
      for (int i = 0; i < COUNT; i++) {
        cloud.x[i] += cloud.vx[i] + noise(random);
        cloud.y[i] += cloud.vy[i] + noise(random);
      }
      Likelihood scan = scans.get();
      for (int i = 0; i < COUNT; i++) {
        cloud.weigh(i, scan.at(cloud.floor(i), cloud.x(i), cloud.y(i)));
      }
      double mean = cloud.mean(cloud.x);
      if (cloud.worth() < COUNT / 2.0) {
        cloud.resample(random);
      }
      return mean;
    };
  }

  private record Particle(
      float x,
      float y,
      float vx,
      float vy,
      float scale,
      float bias,
      float sway,
      float pace,
      float floor,
      float rise,
      float logWeight,
      int ancestor) {
    Particle at(float east, float north, float weight) {
      return new Particle(
          east, north, vx, vy, scale, bias, sway, pace, floor, rise, weight, ancestor);
    }
  }

  /** The same update and random numbers, with an object for each particle. */
  public static DoubleSupplier ofObjects(Supplier<Likelihood> scans, Position start) {
    var cloud = new Particle[COUNT];
    Arrays.setAll(cloud, i -> new Particle(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, i));
    var weights = new double[COUNT];
    var parents = new int[COUNT];
    var random = new SplitMix(1);
    return () -> {
      Likelihood scan = scans.get();
      double peak = Double.NEGATIVE_INFINITY;
      for (int i = 0; i < COUNT; i++) {
        Particle old = cloud[i];
        float x = old.x + (old.vx + noise(random));
        float y = old.y + (old.vy + noise(random));
        cloud[i] =
            old.at(
                x,
                y,
                old.logWeight + (float) scan.at((int) old.floor, start.x() + x, start.y() + y));
        peak = Math.max(peak, cloud[i].logWeight);
      }
      double total = 0;
      for (int i = 0; i < COUNT; i++) {
        weights[i] = Math.exp(cloud[i].logWeight - peak);
        total += weights[i];
      }
      double mean = 0;
      for (int i = 0; i < COUNT; i++) {
        weights[i] /= total;
        mean += weights[i] * cloud[i].x;
      }
      if (Particles.worth(weights) < COUNT / 2.0) {
        Systematic.draw(weights, parents, random);
        Particle[] old = cloud.clone();
        Arrays.setAll(cloud, i -> old[parents[i]].at(old[parents[i]].x, old[parents[i]].y, 0));
      }
      return mean;
    };
  }

  private static float noise(RandomGenerator random) {
    return STRAY * (random.nextFloat() - 0.5f);
  }
}
