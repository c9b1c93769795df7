package org.swarmloc.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.swarmloc.chaos.simulation.Recording;
import org.swarmloc.chaos.simulation.Simulation;
import org.swarmloc.chaos.simulation.scenarios.Scenario;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "simulate",
    description =
        "Writes a simulated recording: site.geojson, log.csv, truth.csv and any survey or maps.",
    footer = "  swarmloc simulate warehouse --nodes 500 --duration 600 --out warehouse")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class SimulateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "SCENARIO",
      completionCandidates = Names.class,
      description = "One of: ${COMPLETION-CANDIDATES}.")
  private String name;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the files. It is made if need be.")
  private Path folder;

  @Option(
      names = "--nodes",
      paramLabel = "N",
      description =
          "How many nodes, up to " + Scenario.MAX_NODES + ". Default: the scenario's own.")
  private @Nullable Integer nodes;

  @Option(
      names = "--duration",
      paramLabel = "S",
      defaultValue = "300",
      description = "Seconds to simulate. Default: ${DEFAULT-VALUE}.")
  private double duration;

  @Option(
      names = "--seed",
      paramLabel = "N",
      defaultValue = "1",
      description = "The same seed gives the same bytes. Default: ${DEFAULT-VALUE}.")
  private long seed;

  @Mixin private ChannelOptions channel = new ChannelOptions();

  @Override
  public Integer call() throws IOException {
    Scenario scenario = Scenario.named(name);
    int count = nodes == null ? scenario.defaultNodes() : nodes;
    Simulation simulation = channel.applyTo(scenario.start(count, seed), seed);
    long rows = Recording.write(simulation, duration, folder);
    spec.commandLine()
        .getErr()
        .println(
            "Wrote " + rows + " measurements of " + simulation.nodes() + " nodes to " + folder);
    return ExitStatus.DONE;
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Scenario.names().iterator();
    }
  }
}
