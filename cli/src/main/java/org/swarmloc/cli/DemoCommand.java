package org.swarmloc.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.chaos.demo.LiveFeed;
import org.swarmloc.chaos.simulation.Simulation;
import org.swarmloc.chaos.simulation.scenarios.Scenario;
import org.swarmloc.gateway.Gateway;
import org.swarmloc.gateway.GatewaySettings;
import org.swarmloc.gateway.radio.RadioSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description = "Runs the live system with a simulated swarm, and prints the URL of its map.",
    footer = "  swarmloc demo warehouse")
final class DemoCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "SCENARIO",
      completionCandidates = SimulateCommand.Names.class,
      description = "One of: ${COMPLETION-CANDIDATES} (default: responders).")
  private String name = "responders";

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Keep the data, in DIR/demo-SCENARIO (default: keep nothing).")
  private @Nullable Path data;

  @Option(names = "--nodes", paramLabel = "N", description = "How many (default: the scenario's).")
  private @Nullable Integer nodes;

  @Option(names = "--seed", paramLabel = "N", description = "Of the simulation (default: 1).")
  private long seed = 1;

  @Mixin private ChannelOptions channel = new ChannelOptions();
  @Mixin private ListenOptions listen = new ListenOptions();

  @Mixin private FilterOptions filter = new FilterOptions();

  @SuppressWarnings("NullAway.Init") // picocli sets it
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    Scenario scenario = Scenario.named(name);
    Simulation simulation =
        channel.applyTo(
            scenario.start(nodes == null ? scenario.defaultNodes() : nodes, seed), seed);
    // A folder of its own, so that a real server's data can lie in the same place unharmed.
    Path folder =
        data == null ? Files.createTempDirectory("swarmloc-demo") : data.resolve("demo-" + name);
    return Shutdown.after(
        () -> {
          try (Gateway gateway = Gateway.start(settings(folder, simulation))) {
            spec.commandLine().getOut().println("The " + name + " demo is at " + gateway.url());
            spec.commandLine().getErr().println("Open it in a browser. Ctrl-C stops it.");
            LiveFeed.run(simulation, gateway);
          } finally {
            if (data == null) {
              delete(folder);
            }
          }
        });
  }

  private GatewaySettings settings(Path folder, Simulation simulation) {
    return GatewaySettings.in(folder)
        .withListen(listen.settings())
        .withSite(simulation.site())
        .withRadio(new RadioSettings(LiveFeed.surveyed(simulation, folder), 0))
        .withOutdoors(LiveFeed.outdoors(simulation, folder))
        .withFilter(filter.factory())
        .asDemo(name);
  }

  private static void delete(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
