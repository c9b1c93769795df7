package org.swarmloc.cli;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.swarmloc.estimators.maps.radio.survey.Survey;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "survey",
    description = "Makes a radio map from walks whose positions are given by fix rows.",
    footer = "  swarmloc survey --site site.geojson walks.csv --out radio.map")
final class SurveyCommand implements Callable<Integer> {
  @Mixin private WalkOptions walks = new WalkOptions();

  @SuppressWarnings("NullAway.Init") // picocli sets it
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    return walks.run(
        err,
        (place, site, rows) -> {
          Survey.Result survey = Survey.of(place, site, rows);
          err.println(
              "Scans: " + survey.scans() + " used, " + survey.unplaced() + " with no position");
          err.printf(
              Locale.ROOT,
              "Learnt: shadowing of %.1f dB over %.1f m, noise of %.1f dB%n",
              survey.shadowing(),
              survey.length(),
              survey.map().trust().noise());
          return survey.map();
        });
  }
}
