package org.swarmloc.runtime.live;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.TestRows;
import org.swarmloc.runtime.cluster.Daemons;

/**
 * 300 nodes that each walk a metre twice a second, so that a node's x under {@link TraceFilter} is
 * the number of rows that it has had. It notes the longest time in which each got no further.
 */
final class CountingNodes implements AutoCloseable {
  static final int SIZE = 300;

  private record Progress(double x, long nanos) {}

  final Map<String, Integer> accepted = new ConcurrentHashMap<>();
  final Map<String, Double> gaps = new ConcurrentHashMap<>();
  final Map<String, Set<Long>> lives = new ConcurrentHashMap<>();
  private final Map<String, Progress> progress = new ConcurrentHashMap<>();
  private Runnable stop = () -> {};

  static String name(int index) {
    return "n" + index;
  }

  static List<String> names() {
    return IntStream.range(0, SIZE).mapToObj(CountingNodes::name).toList();
  }

  /** The door takes a node's index and its row, and says whether the row was accepted. */
  void walk(java.util.function.BiPredicate<Integer, Measurement> door) {
    stop =
        Daemons.repeat(
            "crowd",
            Duration.ofMillis(490),
            () -> {
              for (int i = 0; i < SIZE; i++) {
                String node = name(i);
                var row =
                    accepted.containsKey(node)
                        ? TestRows.odometry(0, node, 1)
                        : TestRows.fix(0, node, 1, 0);
                if (door.test(i, row)) {
                  accepted.merge(node, 1, Integer::sum);
                }
              }
            });
  }

  synchronized void see(String node, long life, double x) {
    lives.computeIfAbsent(node, id -> ConcurrentHashMap.newKeySet()).add(life);
    Progress last = progress.get(node);
    if (last == null || x != last.x()) {
      long now = System.nanoTime();
      progress.put(node, new Progress(x, now));
      gaps.merge(node, last == null ? 0 : (now - last.nanos()) / 1e9, Math::max);
    }
  }

  /** Waits until each node has been sent this many more rows. */
  void waitRows(int rows) {
    int target = accepted.getOrDefault(name(SIZE - 1), 0) + rows;
    TestMember.await(
        "rows are sent", 120, () -> accepted.getOrDefault(name(SIZE - 1), 0) >= target);
  }

  double x(String node) {
    return progress.getOrDefault(node, new Progress(0, 0)).x();
  }

  /** Waits until every node has got further, and gives the longest gap among those named. */
  double longestGap(Collection<String> nodes) {
    long now = System.nanoTime();
    TestMember.await(
        "all move",
        () ->
            progress.size() == SIZE
                && progress.values().stream().allMatch(last -> last.nanos() - now > 0));
    return nodes.stream().mapToDouble(gaps::get).max().orElseThrow();
  }

  @Override
  public void close() {
    stop.run();
  }
}
