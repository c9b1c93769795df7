package org.swarmloc.benchmarks;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.swarmloc.estimators.fusion.cloud.CloudUpdate;

/** The default filter's arrays of particles, beside an object for each. */
final class ParticlesBenchmark implements Benchmark {
  private static final int UPDATES = 1000;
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
    return List.of(CloudUpdate.ofObjects(), CloudUpdate.ofArrays());
  }
}
