package org.swarmloc.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.swarmloc.protocol.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Unmatched;

/** Lists {@code bench} among the commands. The launcher runs it, from a module of its own. */
@Command(
    name = "bench",
    description = {
      "Runs benchmarks, each beside its baseline.",
      "'./swarmloc bench --help' in a checkout gives their names and flags."
    },
    footer = "  swarmloc bench match")
final class BenchCommand implements Callable<Integer> {
  @Unmatched
  @SuppressWarnings("UnusedVariable") // whatever follows gets the same answer
  private List<String> words = new ArrayList<>();

  @Override
  public Integer call() {
    throw new BadInputException(
        "bench", "is not shipped; run ./swarmloc bench in a checkout of the sources");
  }
}
