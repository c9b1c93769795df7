package org.swarmloc.protocol.files;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.SkippedRow;
import org.swarmloc.protocol.codec.MeasurementReader;
import org.swarmloc.protocol.codec.RowPeers;
import org.swarmloc.protocol.sorting.ExternalSort;
import org.swarmloc.protocol.text.ClockFaults;

/**
 * The measurements of one or more files, in time order; rows of one time keep the order of the
 * files, then of their lines. Each file is read once, so it may be a pipe. A long log is held in a
 * temporary file until {@link #close}, and can be iterated any number of times.
 */
public final class MeasurementLog implements Iterable<Measurement>, AutoCloseable {
  private final ExternalSort<Measurement> rows =
      new ExternalSort<>(Measurement.parser(), Comparator.comparingDouble(Measurement::getTime));
  private final List<String> warnings = new ArrayList<>();
  private boolean hasRestart;
  private long size;
  private double startTime = Double.POSITIVE_INFINITY;
  private double endTime = Double.NEGATIVE_INFINITY;
  private @Nullable Measurement firstGlobalFix;
  private @Nullable SkippedRow firstSkipped;

  private MeasurementLog() {}

  /**
   * Reads CSV, JSON Lines or JSON files, plain or gzipped.
   *
   * @param skipped hears of each bad row, before this method returns
   * @throws BadInputException if a file is missing or unreadable, or no row at all is usable
   */
  public static MeasurementLog read(List<Path> files, Consumer<SkippedRow> skipped) {
    return read(files, Set.of(), skipped);
  }

  /**
   * The same, taking rows of the given types too, as {@link Measurement.Custom}.
   *
   * @throws IllegalArgumentException if one of them is built in, or is no plain name
   */
  public static MeasurementLog read(
      List<Path> files, Set<String> customTypes, Consumer<SkippedRow> skipped) {
    MeasurementReader reader = MeasurementReader.LOG.declaring(customTypes);
    for (Path file : files) {
      if (Files.notExists(file)) {
        throw new BadInputException(file.toString(), "no such file");
      }
    }
    var log = new MeasurementLog();
    try {
      for (Path file : files) {
        var clocks = new ClockFaults(file.toString());
        reader.read(file, row -> log.add(followed(row, clocks)), skipped.andThen(log::noteSkipped));
        log.warnings.addAll(
            clocks.warnings("Rows of both runs are mixed by time; split the file there"));
        log.hasRestart |= clocks.restarted();
      }
      if (log.size == 0) {
        throw new BadInputException(
            files.stream().map(Path::toString).collect(Collectors.joining(", ")),
            "no usable row"
                + (log.firstSkipped == null
                    ? ""
                    : "; the first bad one is " + log.firstSkipped.message()));
      }
      return log;
    } catch (RuntimeException e) {
      log.close();
      throw e;
    }
  }

  /** The number of usable rows: at least one. */
  public long size() {
    return size;
  }

  public double startTime() {
    return startTime;
  }

  public double endTime() {
    return endTime;
  }

  /** A sentence for each thing that is, or seems, wrong with the files' times. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Whether a node's time goes back and repeats, so that its sorted rows contradict each other. */
  public boolean hasClockRestart() {
    return hasRestart;
  }

  /** The earliest fix in latitude and longitude, to which a site with no origin can be tied. */
  public Optional<Measurement.Fix> firstGlobalFix() {
    return Optional.ofNullable(firstGlobalFix).map(Measurement::getFix);
  }

  @Override
  public Iterator<Measurement> iterator() {
    return rows.sorted();
  }

  @Override
  public void close() {
    rows.close();
  }

  private static Measurement followed(Measurement row, ClockFaults clocks) {
    double time = clocks.mend(row.getTime());
    // Inertial rows are as close in seconds as others are in days, and come in batches.
    if (!row.hasImu()) {
      clocks.follow(row.getNode(), RowPeers.seriesOf(row), time);
    }
    return time == row.getTime() ? row : row.toBuilder().setTime(time).build();
  }

  private void add(Measurement row) {
    rows.add(row);
    size++;
    startTime = Math.min(startTime, row.getTime());
    endTime = Math.max(endTime, row.getTime());
    if (row.getFix().hasLat()
        && (firstGlobalFix == null || row.getTime() < firstGlobalFix.getTime())) {
      firstGlobalFix = row;
    }
  }

  private void noteSkipped(SkippedRow row) {
    if (firstSkipped == null) {
      firstSkipped = row;
    }
  }
}
