package org.swarmloc.benchmarks;

import com.graphhopper.GraphHopper;
import com.graphhopper.config.Profile;
import com.graphhopper.matching.MapMatching;
import com.graphhopper.matching.Observation;
import com.graphhopper.util.PMap;
import com.graphhopper.util.shapes.GHPoint;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.swarmloc.analysis.matches.MatchedTrace;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.codec.Trace;
import org.swarmloc.protocol.codec.TraceReader;
import org.swarmloc.protocol.text.TextInput;

/** Map matching by car beside GraphHopper's, from degrees to a route, with the roads loaded. */
final class MatchBenchmark implements Benchmark {
  /** In seconds between fixes, on average: a trace with more is sparse. */
  private static final double DENSE = 20;

  private record Job(RoadNetwork roads, GraphHopper hopper, MapMatching matcher, Trace trace) {
    boolean isSparse() {
      List<Trace.Point> points = trace.points();
      return points.get(points.size() - 1).time() - points.get(0).time() > DENSE * points.size();
    }

    /** The route's length in metres, as for the peer. */
    double ours() {
      return MatchedTrace.of(roads, trace, Optional.of(Mode.CAR)).length();
    }

    /** 0 if it gives up on the trace. */
    double theirs() {
      List<Observation> fixes =
          trace.points().stream()
              .map(it -> new Observation(new GHPoint(it.lat(), it.lon())))
              .toList();
      try {
        return matcher.match(fixes).getMatchLength();
      } catch (IllegalArgumentException brokenSequence) {
        return 0;
      }
    }
  }

  @Override
  public void run(Setting setting) throws IOException {
    if (setting.data().isEmpty()) {
      SimulatedDrives.write(setting.scratch());
    }
    List<Job> jobs = jobs(setting.data().orElse(setting.scratch()), setting.scratch());
    PrintWriter out = setting.out();
    out.println(setting.data().map(Path::toString).orElse("A simulated town") + ", on one thread");
    out.println(
        "        traces   fixes   swarmloc: fixes/s      km   GraphHopper 8.0: fixes/s      km   ratio");
    for (boolean sparse : List.of(false, true)) {
      List<Job> some = jobs.stream().filter(job -> job.isSparse() == sparse).toList();
      int fixes = some.stream().mapToInt(job -> job.trace.points().size()).sum();
      if (fixes > 0) {
        List<Race.Result> results =
            Race.run(
                setting.seconds(),
                List.of(
                    () -> some.stream().mapToDouble(Job::ours).sum(),
                    () -> some.stream().mapToDouble(Job::theirs).sum()));
        Race.Result ours = results.get(0);
        Race.Result theirs = results.get(1);
        out.printf(
            "%-7s %6d %7d %,19.0f %7.1f %,26.0f %7.1f %7.1f%n",
            sparse ? "sparse" : "dense",
            some.size(),
            fixes,
            fixes * ours.passesASecond(),
            ours.outcome() / 1000,
            fixes * theirs.passesASecond(),
            theirs.outcome() / 1000,
            ours.passesASecond() / theirs.passesASecond());
      }
    }
    jobs.stream().map(Job::hopper).distinct().forEach(GraphHopper::close);
  }

  /** Each map in the folder or those just below it, with the traces beside it. */
  private static List<Job> jobs(Path folder, Path scratch) {
    List<Path> files;
    try (Stream<Path> found = Files.walk(folder, 2, FileVisitOption.FOLLOW_LINKS)) {
      files = found.sorted().toList();
    } catch (IOException e) {
      throw TextInput.failure(folder.toString(), e);
    }
    var jobs = new ArrayList<Job>();
    for (Path map : named(files, "osm|osm\\.gz|pbf")) {
      RoadNetwork roads = RoadNetwork.read(map);
      var hopper =
          new GraphHopper()
              .setOSMFile(map.toString())
              .setProfiles(new Profile("car").setVehicle("car"));
      hopper.setGraphHopperLocation(scratch.resolve("graph-" + files.indexOf(map)).toString());
      hopper.setMinNetworkSize(0).importOrLoad();
      var matcher = MapMatching.fromGraphHopper(hopper, new PMap().putObject("profile", "car"));
      for (Path file : named(files, "gpx|csv")) {
        if (Objects.equals(file.getParent(), map.getParent())) {
          TraceReader.read(file, System.err::println)
              .forEach(trace -> jobs.add(new Job(roads, hopper, matcher, trace)));
        }
      }
    }
    if (jobs.isEmpty()) {
      throw new BadInputException(
          folder.toString(),
          "has no .osm, .osm.gz or .pbf file with .gpx or .csv traces beside it");
    }
    return jobs;
  }

  private static List<Path> named(List<Path> files, String endings) {
    return files.stream()
        .filter(file -> file.toString().matches("(?s).*\\.(" + endings + ")"))
        .toList();
  }
}
