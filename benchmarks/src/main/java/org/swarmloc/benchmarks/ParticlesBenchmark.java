package org.swarmloc.benchmarks;

import java.lang.management.ManagementFactory;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.swarmloc.estimators.fusion.cloud.CloudUpdate;
import org.swarmloc.estimators.maps.radio.Gains;
import org.swarmloc.estimators.maps.radio.Lattice;
import org.swarmloc.estimators.maps.radio.Likelihood;
import org.swarmloc.estimators.maps.radio.PlanMaps;
import org.swarmloc.estimators.maps.radio.Scan;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.site.Position;

/** The default filter's arrays of particles, beside an object for each. */
final class ParticlesBenchmark implements Benchmark {
  private static final int UPDATES = 1000;
  private static final int BAYS = 15;
  private static final Position PHONE = new Position(45, 8.5);

  /** In dB. */
  private static final double NOISE = 4;

  private static final List<String> NAMES = List.of("an object each", "swarmloc");

  @Override
  public void run(Setting setting) {
    List<Race.Result> results = Race.run(setting.seconds(), contenders());
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    setting.out().println("                   us an update   bytes allocated   last mean   ratio");
    for (int i = 0; i < results.size(); i++) {
      DoubleSupplier update = contenders().get(i);
      long before = threads.getCurrentThreadAllocatedBytes();
      double mean = 0;
      for (int done = 0; done < UPDATES; done++) {
        mean = update.getAsDouble();
      }
      long bytes = (threads.getCurrentThreadAllocatedBytes() - before) / UPDATES;
      double rate = results.get(i).passesASecond();
      setting
          .out()
          .printf(
              "  %-16s %12.1f %,17d %11.6f %7.1f%n",
              NAMES.get(i), 1e6 / rate, bytes, mean, rate / results.get(0).passesASecond());
    }
  }

  private static List<DoubleSupplier> contenders() {
    var plan = BenchSite.offices(BAYS);
    for (int bay = 0; bay < BAYS; bay++) {
      plan.anchor("ap" + bay, 6 * bay + 3, bay % 2 == 0 ? 3 : 14);
    }
    SignalModel map = PlanMaps.of(plan.site(), 1).orElseThrow();
    return List.of(
        CloudUpdate.ofObjects(scans(map), PHONE), CloudUpdate.ofArrays(scans(map), PHONE));
  }

  /** What the map expects at the phone, with noise. Every supplier gives the same series. */
  private static Supplier<Likelihood> scans(SignalModel map) {
    var random = new SplittableRandom(1);
    var gains = new Gains();
    Lattice lattice = map.lattice();
    int cell =
        IntStream.range(0, lattice.size())
            .boxed()
            .min(
                Comparator.comparingDouble(
                    it -> Math.hypot(lattice.x(it) - PHONE.x(), lattice.y(it) - PHONE.y())))
            .orElseThrow();
    List<Scan.Reading> expected =
        map.sources().stream()
            .flatMap(
                source ->
                    map
                        .level(source, cell)
                        .map(level -> new Scan.Reading(source, "", level.mean(), 0, 1))
                        .stream())
            .toList();
    return () -> {
      var readings = expected.stream().map(it -> it.plus(NOISE * random.nextGaussian())).toList();
      return map.likelihood(new Scan(0, 1, readings, false, List.of()), gains);
    };
  }
}
