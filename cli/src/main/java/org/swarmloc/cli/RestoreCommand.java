package org.swarmloc.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.swarmloc.gateway.storage.Restore;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "restore",
    description = "Fills an empty data directory or database from a backup. It overwrites nothing.",
    footer = "  swarmloc restore monday.zip --data /var/lib/swarmloc")
final class RestoreCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init") // picocli sets it
  @Parameters(paramLabel = "FILE", description = "What backup wrote, from either database.")
  private Path file;

  @Mixin private StoreOptions store = new StoreOptions();

  @SuppressWarnings("NullAway.Init") // picocli sets it
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() {
    long rows = Restore.from(file, store.settings());
    spec.commandLine().getErr().println("Restored " + rows + " rows of the database from " + file);
    return ExitStatus.DONE;
  }
}
