package org.swarmloc.benchmarks;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Optional;

/** One comparison. It joins by a line in {@link Bench}. */
interface Benchmark {
  /** A server has much code to compile, so it is warmed up for this many times as long. */
  int SERVER_WARM_UP = 8;

  /**
   * What a run is given.
   *
   * @param data the user's own files, in place of simulated ones
   * @param scratch an empty folder, which is removed afterwards
   * @param seconds how long to measure each contender, after as long a warm-up
   * @param nodes the size of the swarm
   */
  record Setting(Optional<Path> data, Path scratch, double seconds, int nodes, PrintWriter out) {}

  /** Prints its figures, each beside its baseline's. */
  void run(Setting setting) throws Exception;

  /** Unless the user says otherwise. */
  default double usualSeconds() {
    return 5;
  }

  /** The most heap that it may have, in MiB. If that is less than there is, it gets its own JVM. */
  default int heapMib() {
    return Integer.MAX_VALUE;
  }
}
