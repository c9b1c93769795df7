package org.swarmloc.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.analysis.matches.MatchFormat;
import org.swarmloc.analysis.matches.MatchedTrace;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.maps.roads.matching.Match;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.codec.Trace;
import org.swarmloc.protocol.codec.TraceReader;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.OutputFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "match",
    description = "Finds the routes that GNSS traces took on a road network.",
    footer = "  swarmloc match --roads town.osm.pbf ride.gpx --out ride.html")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class MatchCommand implements Callable<Integer> {
  /** Enough to show the kind of fault without burying the summary. */
  private static final int BAD_POINTS_SHOWN = 10;

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "TRACE",
      description = "GPX, GeoJSON or CSV, with or without times. A file may hold many.")
  private List<Path> files;

  @Option(
      names = "--roads",
      required = true,
      paramLabel = "FILE",
      description = "OpenStreetMap XML, plain or gzipped, or PBF.")
  private Path roadsFile;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = ".geojson, .gpx or .html by its ending (default: GeoJSON on stdout).")
  private Path out = Path.of("-");

  @Option(
      names = "--mode",
      paramLabel = "MODE",
      description = "foot, bicycle or car (default: found for each trace).")
  private @Nullable Mode mode;

  @Option(
      names = "--every",
      paramLabel = "S",
      description = "Also give a point on the route every S seconds between the fixes.")
  private @Nullable Double every;

  private long badPoints;

  @Override
  public Integer call() throws IOException {
    if (every != null && !(every > 0 && Double.isFinite(every))) {
      throw new BadInputException("--every", "must be more than 0 seconds");
    }
    MatchFormat format = MatchFormat.of(out);
    OutputFile.requireDistinct(out, Stream.concat(files.stream(), Stream.of(roadsFile)).toList());
    try (OutputFile output = OutputFile.create(out)) {
      List<Trace> traces = read();
      RoadNetwork roads = RoadNetwork.read(roadsFile);
      List<MatchedTrace> matched =
          traces.parallelStream()
              .map(it -> MatchedTrace.of(roads, it, Optional.ofNullable(mode)))
              .toList();
      matched.forEach(trace -> spec.commandLine().getErr().println(summary(trace)));
      if (matched.stream().allMatch(trace -> trace.failure().isPresent())) {
        throw new BadInputException(roadsFile.toString(), "no trace lies on its roads");
      }
      format.write(matched, every == null ? 0 : every, output.writer());
      output.commit();
    }
    return ExitStatus.DONE;
  }

  /** A name that an earlier file has used gets this one's path before it. */
  private List<Trace> read() {
    var traces = new ArrayList<Trace>();
    var names = new HashSet<String>();
    for (Path file : files) {
      for (Trace trace :
          TraceReader.read(
              file, this::warn, it -> Failures.warn(List.of(it), spec.commandLine().getErr()))) {
        traces.add(
            names.add(trace.name())
                ? trace
                : new Trace(file + ": " + trace.name(), trace.points()));
      }
    }
    if (badPoints > BAD_POINTS_SHOWN) {
      spec.commandLine().getErr().println("skipped " + badPoints + " points in all");
    }
    return traces;
  }

  private void warn(String message) {
    if (++badPoints <= BAD_POINTS_SHOWN) {
      spec.commandLine().getErr().println("skipped " + message);
    }
  }

  private String summary(MatchedTrace trace) {
    Match match = trace.match();
    boolean guessed = mode == null && Double.isNaN(match.fixes().get(0).time());
    String found =
        "%d of %d fixes matched, %s km by %s%s%s"
            .formatted(
                match.matched(),
                match.fixes().size(),
                Decimals.fixed(trace.length() / 1000, 2),
                match.mode().word(),
                guessed ? " (a guess, as it has no times; see --mode)" : "",
                match.routes().size() > 1 ? ", in " + match.routes().size() + " routes" : "");
    return Ids.printable(trace.trace().name()) + ": " + trace.failure().orElse(found);
  }
}
