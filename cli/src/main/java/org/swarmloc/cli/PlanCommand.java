package org.swarmloc.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.swarmloc.chaos.simulation.sensors.UwbChannel;
import org.swarmloc.chaos.siting.Forecast;
import org.swarmloc.chaos.siting.Radios;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.OutputFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "plan",
    description = "Shows the accuracy and the ranges a second to expect from a site's UWB anchors.",
    footer = "  swarmloc plan --site site.geojson --nodes 12 --out plan.html")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class PlanCommand implements Callable<Integer> {
  /** Metres: a tag on the chest. */
  private static final double USUAL_HEIGHT = 1.2;

  @Spec private CommandSpec spec;

  @Option(
      names = "--site",
      required = true,
      paramLabel = "FILE",
      description = "The site, with its anchors where they might go.")
  private Path siteFile;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The HTML page with the picture (default: ${DEFAULT-VALUE}).")
  private Path out = Path.of("plan.html");

  @Option(
      names = "--nodes",
      paramLabel = "N",
      description = "How many share the air, up to " + Forecast.MAX_NODES + " (default: 10).")
  private int nodes = 10;

  @Option(
      names = "--height",
      paramLabel = "M",
      description = "Of the nodes' antennas (default: the site's for \"*\", or 1.2).")
  private @Nullable Double height;

  @Option(
      names = "--reach",
      paramLabel = "M",
      description = "Of the radios, in the open (default: ${DEFAULT-VALUE}).")
  private double reach = UwbChannel.REACH;

  @Override
  public Integer call() {
    OutputFile.requireDistinct(out, List.of(siteFile));
    if (out.toString().toLowerCase(Locale.ROOT).matches(".*\\.(png|jpe?g|svg|pdf)")) {
      throw new BadInputException(out.toString(), "the picture is an HTML page; name it .html");
    }
    Site site = Site.read(siteFile);
    Failures.warn(site.warnings(), spec.commandLine().getErr());
    double listed = site.profile("*").height();
    var radios = new Radios(height != null ? height : listed > 0 ? listed : USUAL_HEIGHT, reach);
    var forecast = new Forecast(siteFile.toString(), site, radios, nodes);
    OutputFile.write(out, forecast.html(String.valueOf(siteFile.getFileName())));
    spec.commandLine().getOut().print(forecast.text());
    spec.commandLine().getErr().println("Wrote the picture to " + out);
    return ExitStatus.DONE;
  }
}
