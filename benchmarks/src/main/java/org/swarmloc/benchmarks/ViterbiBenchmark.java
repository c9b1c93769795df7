package org.swarmloc.benchmarks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.trellis.Trellis;

/** The product's trellis beside the thesis's Algorithm 1, with the same moves and the same cost. */
final class ViterbiBenchmark implements Benchmark {
  /** Paths that both keep. The thesis keeps 1,000. */
  private static final List<Integer> BEAMS = List.of(100, 300, 1000);

  /** Paths share their past, so that extending one copies nothing. */
  private record Path(@Nullable Path before, int end, double cost) {}

  @Override
  public void run(Setting setting) {
    var grid = new OfficeGrid();
    List<float[]> walk = grid.walk();
    int[] start = grid.start(walk.get(0));
    List<float[]> scans = walk.subList(1, walk.size());
    setting
        .out()
        .println(
            "   beam   Algorithm 1: ms a scan   path cost   swarmloc: ms a scan   path cost   ratio");
    for (int beam : BEAMS) {
      List<Race.Result> results =
          Race.run(
              setting.seconds(),
              List.of(
                  () -> thesis(grid, start, scans, beam), () -> ours(grid, start, scans, beam)));
      Race.Result theirs = results.get(0);
      Race.Result ours = results.get(1);
      setting
          .out()
          .printf(
              "  %5d %24.2f %11.1f %21.2f %11.1f %7.1f%n",
              beam,
              1000 / theirs.passesASecond() / scans.size(),
              theirs.outcome(),
              1000 / ours.passesASecond() / scans.size(),
              ours.outcome(),
              ours.passesASecond() / theirs.passesASecond());
    }
  }

  /** Line 17 does not say how to retain the cheapest; a heap is quicker than a sort. */
  private static double thesis(OfficeGrid grid, int[] start, List<float[]> scans, int beam) {
    List<Path> inMemory = IntStream.of(start).mapToObj(at -> new Path(null, at, 0)).toList();
    for (float[] scan : scans) {
      List<Path> temporary = new ArrayList<>();
      for (Path path : inMemory) {
        for (int candidate : grid.reachable(path.end)) {
          temporary.add(
              new Path(path, candidate, path.cost + grid.meanSquareError(scan, candidate)));
        }
      }
      var cheapest = new PriorityQueue<>(Comparator.comparingDouble(Path::cost).reversed());
      for (Path path : temporary) {
        if (cheapest.size() < beam) {
          cheapest.add(path);
        } else if (path.cost < cheapest.element().cost) {
          cheapest.remove();
          cheapest.add(path);
        }
      }
      inMemory = List.copyOf(cheapest);
    }
    return inMemory.stream().mapToDouble(Path::cost).min().orElseThrow();
  }

  private static double ours(OfficeGrid grid, int[] start, List<float[]> scans, int beam) {
    var trellis =
        new Trellis(IntStream.of(start).mapToObj(at -> new Trellis.Survivor(0, at, 0)).toList());
    Trellis.Moves moves =
        (from, target) -> {
          for (int to : grid.reachable(from)) {
            target.to(to, 0);
          }
        };
    int time = 0;
    for (float[] scan : scans) {
      var step =
          new Trellis.Step(
              ++time,
              OfficeGrid.POINTS,
              moves,
              point -> grid.meanSquareError(scan, point),
              Double.POSITIVE_INFINITY);
      trellis = trellis.next(step, beam);
    }
    List<Trellis.Survivor> path = trellis.path();
    return IntStream.range(0, scans.size())
        .mapToDouble(i -> grid.meanSquareError(scans.get(i), path.get(i + 1).state()))
        .sum();
  }
}
