package org.swarmloc.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Runs the common commands on tiny files, so that a JVM can archive the classes that they load. */
final class Rehearsal {
  private static final String SITE =
      """
      {"type": "FeatureCollection", "units": "m", "origin": [0, 0], "features": [
       {"properties": {"kind": "anchor", "id": "A"}, "geometry": {"type": "Point", "coordinates": [0, 4]}},
       {"properties": {"kind": "floor"},
        "geometry": {"type": "Polygon", "coordinates": [[[-9, -9], [9, -9], [9, 9], [-9, 9]]]}}]}
      """;
  private static final String LOG =
      """
      time,node,type,x,y,peer,range
      0,a,fix,0,0,,
      0,b,fix,3,4,,
      1,a,range,,,b,5
      1,a,range,,,A,4
      """;
  private static final String CAPTURE = "DIST,1,AN0,11A0,1.50,-2.00,2.20,3.41\n";

  private Rehearsal() {}

  public static void main(String[] args) throws IOException {
    Locale.setDefault(Locale.ROOT);
    Path folder = Files.createTempDirectory("swarmloc");
    try {
      perform(folder);
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        files.forEach(file -> file.toFile().delete());
      }
      Files.delete(folder);
    }
    System.exit(ExitStatus.DONE);
  }

  /** The exit status of each command. */
  static List<Integer> perform(Path folder) throws IOException {
    Path site = Files.writeString(folder.resolve("site.geojson"), SITE);
    Path log = Files.writeString(folder.resolve("log.csv"), LOG);
    Path capture = Files.writeString(folder.resolve("capture.txt"), CAPTURE);
    Path out = folder.resolve("estimates.csv");
    return List.of(
        run("--version"),
        run("--help"),
        run("replay", "--help"),
        run("decode", "--format", "dwm1001", "--node", "a", capture),
        run("replay", "--site", site, log, "--out", out),
        run("eval", out, out, "--site", site, "--report", folder.resolve("report.html")));
  }

  private static int run(Object... words) {
    var nowhere = new PrintWriter(Writer.nullWriter());
    return Swarmloc.run(
        nowhere, nowhere, Stream.of(words).map(Object::toString).toArray(String[]::new));
  }
}
