package org.swarmloc.chaos.simulation;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.Measurement.TypeCase;
import org.swarmloc.protocol.codec.MeasurementWriter;
import org.swarmloc.protocol.table.Line;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.OutputFile;

/**
 * Writes a simulation as the files of a real recording: site.geojson, log.csv and truth.csv, and
 * survey.csv, roads.osm and cells.csv if it has those.
 */
public final class Recording {
  /** A day, in seconds. The default warehouse's log is then about half a gigabyte. */
  private static final int MAX_DURATION = 86_400;

  private static final List<String> TRUTH_COLUMNS = List.of("time", "node", "x", "y", "z");
  private static final List<String> WITH_FLOOR = List.of("time", "node", "x", "y", "floor", "z");
  private static final int TRUTH_PLACES = 3;

  private Recording() {}

  /**
   * Runs the simulation up to so many seconds. The files take the place of earlier ones only once
   * all are written.
   *
   * @return the number of measurements
   */
  public static long write(Simulation simulation, double duration, Path folder) throws IOException {
    if (!(duration >= 1 && duration <= MAX_DURATION)) {
      throw new BadInputException("duration", "must be 1 to " + MAX_DURATION + " seconds");
    }
    if (!Files.isDirectory(folder)) {
      if (Files.exists(folder)) {
        throw new BadInputException(folder.toString(), "is a file, not a folder");
      }
      Files.createDirectories(folder);
    }
    long rows = 0;
    try (var site = OutputFile.create(folder.resolve("site.geojson"));
        var log = OutputFile.create(folder.resolve("log.csv"));
        var truth = OutputFile.create(folder.resolve("truth.csv"))) {
      // A feature to a line, for people and for diffs.
      site.writer()
          .append(
              simulation
                  .site()
                  .geoJson()
                  .replace("{\"type\":\"Feature\",", "\n{\"type\":\"Feature\","))
          .append('\n');
      MeasurementWriter measurements = MeasurementWriter.csv(log.writer(), simulation.types());
      List<String> columns = simulation.hasStoreys() ? WITH_FLOOR : TRUTH_COLUMNS;
      truth.writer().write(String.join(",", columns) + "\n");
      for (Tick tick = simulation.next(); tick.time() <= duration; tick = simulation.next()) {
        for (Measurement row : tick.measurements()) {
          measurements.write(row);
          rows++;
        }
        if (tick.time() > 0 && tick.time() % 1 == 0) {
          writeTruth(tick, columns, truth.writer());
        }
      }
      writeSurvey(simulation.survey(), folder.resolve("survey.csv"));
      writeMaps(simulation, folder);
      List.of(log, truth, site).forEach(OutputFile::commit);
    }
    return rows;
  }

  /** Into a folder that exists. */
  public static void writeMaps(Simulation simulation, Path folder) throws IOException {
    for (var map : simulation.maps().entrySet()) {
      try (var file = OutputFile.create(folder.resolve(map.getKey()))) {
        file.writer().write(map.getValue());
        file.commit();
      }
    }
  }

  private static void writeSurvey(List<Measurement> rows, Path file) throws IOException {
    if (!rows.isEmpty()) {
      try (var survey = OutputFile.create(file)) {
        var writer = MeasurementWriter.csv(survey.writer(), List.of(TypeCase.RSS, TypeCase.FIX));
        for (Measurement row : rows) {
          writer.write(row);
        }
        survey.commit();
      }
    }
  }

  /** Leaves out nodes that are switched off, since no estimate is owed for them. */
  private static void writeTruth(Tick tick, List<String> columns, Writer out) throws IOException {
    for (Tick.Truth truth : tick.truths()) {
      if (truth.on()) {
        var line = new Line();
        line.literal("time", Decimals.time(tick.time()));
        line.text("node", truth.node());
        line.literal("x", Decimals.fixed(truth.x(), TRUTH_PLACES));
        line.literal("y", Decimals.fixed(truth.y(), TRUTH_PLACES));
        if (columns.contains("floor")) {
          line.literal("floor", Integer.toString(truth.floor()));
        }
        line.literal("z", Decimals.fixed(truth.z(), TRUTH_PLACES));
        out.append(line.csv(columns)).append('\n');
      }
    }
  }
}
