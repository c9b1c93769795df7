package org.swarmloc.cli;

import org.swarmloc.chaos.simulation.Simulation;
import picocli.CommandLine.Option;

/** How simulated UWB radios get their turns. */
final class ChannelOptions {
  @Option(
      names = "--aloha",
      description =
          "UWB tags contend for one channel, as LocSpeck's do, in place of scheduled rounds."
              + " In the breadcrumbs scenarios they always do.")
  private boolean aloha;

  Simulation applyTo(Simulation simulation, long seed) {
    return aloha ? simulation.onSharedChannel(seed) : simulation;
  }
}
