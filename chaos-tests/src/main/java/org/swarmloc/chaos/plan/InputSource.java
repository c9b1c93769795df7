package org.swarmloc.chaos.plan;

import java.nio.file.Path;
import java.util.Optional;
import org.swarmloc.chaos.simulation.scenarios.Scenario;

/** Where the measurements of a run, and the truth behind them, come from. */
public sealed interface InputSource {
  record Simulated(Scenario scenario, int nodes) implements InputSource {}

  record Recorded(Optional<Path> site, Path log, Path truth) implements InputSource {}
}
