package org.swarmloc.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.swarmloc.gateway.storage.Backup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "backup",
    description = "Writes all that a server has stored into one file, also while it runs.",
    footer = "  swarmloc backup --data /var/lib/swarmloc --out monday.zip")
final class BackupCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init") // picocli sets it
  @Option(names = "--out", required = true, paramLabel = "FILE", description = "The backup.")
  private Path out;

  @Mixin private StoreOptions store = new StoreOptions();

  @SuppressWarnings("NullAway.Init") // picocli sets it
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() {
    long rows = Backup.write(store.settings(), out);
    spec.commandLine().getErr().println("Wrote " + rows + " rows of the database to " + out);
    return ExitStatus.DONE;
  }
}
