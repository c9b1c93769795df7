package org.swarmloc.examples;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.SkippedRow;
import org.swarmloc.protocol.files.MeasurementLog;
import org.swarmloc.runtime.Replay;
import org.swarmloc.runtime.ReplaySummary;

/** Runs the node actors inside this program, and prints where each node of a log ends up. */
public final class EmbeddedSwarm {
  private EmbeddedSwarm() {}

  /** Takes a site and a log. */
  public static void main(String... args) {
    Replay replay = Replay.builder().site(Site.read(Path.of(args[0]))).every(0.5).build();
    Map<String, Estimate> latest = new TreeMap<>();
    Consumer<SkippedRow> skipped = System.err::println;
    // Any Iterable of measurements in time order will do in place of a file.
    try (var rows = MeasurementLog.read(List.of(Path.of(args[1])), skipped)) {
      ReplaySummary summary =
          replay.run(rows, estimate -> latest.put(estimate.getNode(), estimate));
      summary.unplaced().forEach((node, why) -> System.err.println(node + ": " + why));
    }
    latest.forEach(
        (node, at) -> System.out.printf(Locale.ROOT, "%s %.1f %.1f%n", node, at.getX(), at.getY()));
  }
}
