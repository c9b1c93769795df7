package org.swarmloc.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.swarmloc.analysis.input.InputWarnings;
import org.swarmloc.estimators.maps.radio.MapFile;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.files.MeasurementLog;
import org.swarmloc.protocol.text.OutputFile;
import org.swarmloc.protocol.text.TextInput;
import org.swarmloc.runtime.replay.SkipCounts;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What the commands that make a radio map have in common: walks in, a map out. */
@SuppressWarnings("NullAway.Init") // picocli sets the required options
final class WalkOptions {
  /** Makes the map. The place is what errors call the rows. */
  interface Mapper {
    SignalModel map(String place, Site site, Iterable<Measurement> rows);
  }

  @Parameters(
      arity = "1..*",
      paramLabel = "LOG",
      description = "CSV or JSON Lines, plain or gzipped. Several are merged by time.")
  private List<Path> logs = new ArrayList<>();

  @Option(
      names = "--site",
      required = true,
      paramLabel = "FILE",
      description = "Anchors and plan, in GeoJSON.")
  private Path siteFile;

  @Option(names = "--out", required = true, paramLabel = "MAP", description = "The radio map.")
  private Path out;

  int run(PrintWriter err, Mapper mapper) {
    var inputs = new ArrayList<>(logs);
    inputs.add(siteFile);
    OutputFile.requireDistinct(out, inputs);
    Site site = Site.read(siteFile);
    var skipped = new SkipCounts();
    try (var file = OutputFile.create(out);
        var log = MeasurementLog.read(logs, row -> skipped.add(row.reason(), row::message))) {
      err.println("Rows: " + log.size() + " read, " + ReplayReport.total(skipped) + " skipped");
      ReplayReport.printSkipped(skipped, err);
      Failures.warn(InputWarnings.in(site, log), err);
      String place = String.join(", ", logs.stream().map(Path::toString).toList());
      SignalModel map = mapper.map(place, site, log);
      file.stream().write(MapFile.bytes(map));
      file.commit();
      err.printf(
          Locale.ROOT,
          "Map: %d sources, %d cells of %.2f m, %.0f%% of them weak%n",
          map.sources().size(),
          map.lattice().size(),
          map.lattice().spacing(),
          100 * map.weakShare());
    } catch (IOException e) {
      throw TextInput.failure(out.toString(), e);
    }
    return ExitStatus.DONE;
  }
}
