package org.swarmloc.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.maps.radio.MapFile;
import org.swarmloc.estimators.maps.radio.PathLoss;
import org.swarmloc.estimators.maps.radio.survey.Learning;
import org.swarmloc.protocol.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "learn",
    description = "Makes a radio map, or improves one, from walks with no positions.",
    footer = "  swarmloc learn --site site.geojson walks.csv --out radio.map")
final class LearnCommand implements Callable<Integer> {
  @Mixin private WalkOptions walks = new WalkOptions();

  @Option(
      names = "--radio-map",
      paramLabel = "MAP",
      description = "The map to begin from (default: one from the plan).")
  private @Nullable Path start;

  @Option(
      names = "--path-loss",
      paramLabel = "MODEL",
      description =
          "For the map from the plan: free-space, tgn or dominant-path"
              + " (default: dominant-path if the site has walls, else tgn).")
  private @Nullable String model;

  @SuppressWarnings("NullAway.Init") // picocli sets it
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() {
    if (start != null && model != null) {
      throw new BadInputException("--path-loss", "does not go with --radio-map");
    }
    Optional<PathLoss> chosen = Optional.ofNullable(model).map(PathLoss::named);
    PrintWriter err = spec.commandLine().getErr();
    return walks.run(
        err,
        (place, site, rows) -> {
          Learning.Result learnt =
              Learning.of(
                  place,
                  site,
                  Optional.ofNullable(start).map(file -> MapFile.read(file, site)),
                  chosen.orElse(PathLoss.suiting(site)),
                  rows);
          err.println("Scans: " + learnt.scans() + " used");
          err.printf(
              Locale.ROOT,
              "Rounds: %d, of which the last changed the map by %.1f dB%n",
              learnt.rounds(),
              learnt.change());
          return learnt.map();
        });
  }
}
