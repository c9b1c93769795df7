package org.swarmloc.chaos.plan;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * A chaos scenario. Times are seconds from the start of the run, and members count from 1.
 *
 * @param name the file, or the name of a built-in scenario
 * @param sosEvery seconds between calls for help
 */
public record Plan(
    String name,
    InputSource cast,
    int members,
    double duration,
    double sosEvery,
    List<Fault> faults) {

  /** The same run with nothing going wrong. */
  public Plan calm() {
    return new Plan(name, cast, members, duration, sosEvery, List.of());
  }

  /** The files that it was read from, or reads. */
  public List<Path> files() {
    Stream<Path> own =
        PlanReader.BUILT_IN.contains(name) ? Stream.empty() : Stream.of(Path.of(name));
    Stream<Path> named =
        cast instanceof InputSource.Recorded it
            ? Stream.concat(it.site().stream(), Stream.of(it.log(), it.truth()))
            : Stream.empty();
    return Stream.concat(own, named).toList();
  }

  /** Its faults of one kind, whenever they happen. */
  public <T extends FaultKind> Stream<T> faultsOfKind(Class<T> type) {
    return faults.stream().map(Fault::kind).filter(type::isInstance).map(type::cast);
  }
}
