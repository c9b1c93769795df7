package org.swarmloc.chaos.plan;

import java.nio.file.Path;
import java.util.Optional;
import org.swarmloc.chaos.simulation.scenarios.Scenario;

/** Where the measurements of a run, and the truth behind them, come from. */
public sealed interface Cast {
  record Simulated(Scenario scenario, int nodes) implements Cast {}

  record Recorded(Optional<Path> site, Path log, Path truth) implements Cast {}
}
