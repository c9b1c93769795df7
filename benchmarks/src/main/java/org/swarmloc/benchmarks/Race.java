package org.swarmloc.benchmarks;

import java.lang.management.ManagementFactory;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/**
 * Times single-threaded contenders by turns, in the thread's own processor time, so that whatever
 * else the machine does falls on all alike.
 */
final class Race {
  private static final int TURNS = 5;

  /**
   * One contender's figures.
   *
   * @param passesASecond the median of its turns
   * @param outcome what its last pass returned, which also keeps the work from being optimised away
   */
  record Result(double passesASecond, double outcome) {}

  private Race() {}

  /** Each is warmed up for so many seconds, and then measured for as many. */
  static List<Result> run(double seconds, List<DoubleSupplier> contenders) {
    var turns = new Result[contenders.size()][TURNS];
    for (int turn = 0; turn < 2 * TURNS; turn++) {
      for (int i = 0; i < turns.length; i++) {
        turns[i][turn % TURNS] = turn(contenders.get(i), seconds / TURNS);
      }
    }
    return Stream.of(turns)
        .map(
            own ->
                Stream.of(own).sorted(Comparator.comparingDouble(Result::passesASecond)).toList())
        .map(sorted -> sorted.get(TURNS / 2))
        .toList();
  }

  private static Result turn(DoubleSupplier pass, double seconds) {
    double start = now();
    for (int passes = 1; ; passes++) {
      double outcome = pass.getAsDouble();
      double spent = now() - start;
      if (spent >= seconds) {
        return new Result(passes / spent, outcome);
      }
    }
  }

  static double now() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
  }
}
