package org.swarmloc.chaos.real;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * How to start a member.
 *
 * @param program a main class on this JVM's class path, and the arguments that make it serve
 * @param logs where the members' output is kept after the run; empty to drop it
 * @param javaOptions for each member's JVM
 */
public record Launch(List<String> program, Optional<Path> logs, List<String> javaOptions) {
  public Launch(List<String> program, Optional<Path> logs) {
    this(program, logs, List.of());
  }
}
