package org.swarmloc.protocol.codec;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.SkippedRow;
import org.swarmloc.protocol.table.Layout;
import org.swarmloc.protocol.table.Row;
import org.swarmloc.protocol.table.Table;
import org.swarmloc.protocol.text.BadRowException;

/**
 * Streams the rows of an estimates or truth file: CSV, JSON Lines, JSON, or GeoJSON as written
 * here.
 */
public final class TrackReader {
  private static final Layout LAYOUT =
      new Layout(
          Stream.of(EstimateCells.GLOBAL_COLUMNS, List.of("frame"), EstimateCells.VERTICAL_COLUMNS)
              .flatMap(List::stream)
              .collect(Collectors.toUnmodifiableSet()),
          List.of(List.of("time", "node", "x", "y"), List.of("time", "node", "lat", "lon")));

  private TrackReader() {}

  /**
   * Gives each row to exactly one of the two consumers.
   *
   * @throws BadInputException if the file as a whole cannot be read
   */
  public static void read(Path file, Consumer<TrackPoint> usable, Consumer<SkippedRow> skipped) {
    Table.read(file, LAYOUT, row -> usable.accept(point(row)), skipped);
  }

  private static TrackPoint point(Row row) {
    if (row.hasValue("frame") && row.text("frame").startsWith("relative:")) {
      throw new BadRowException(
          BadRowException.Reason.OUT_OF_RANGE,
          "the position is in a relative frame, not the site's");
    }
    boolean global = row.hasValue("lat") || row.hasValue("lon");
    boolean local = row.hasValue("x") || row.hasValue("y") || !global;
    boolean spread = row.hasValue("cov_xx") || row.hasValue("cov_xy") || row.hasValue("cov_yy");
    var point =
        new TrackPoint(
            Limits.number("time", row.time()),
            Limits.id("node", row.text("node")),
            coordinate(row, "x", local),
            coordinate(row, "y", local),
            row.hasValue("floor") ? row.whole("floor") : 0,
            coordinate(row, "lat", global),
            coordinate(row, "lon", global),
            spread ? row.number("cov_xx") : Double.NaN,
            spread ? row.number("cov_xy") : Double.NaN,
            spread ? row.number("cov_yy") : Double.NaN,
            coordinate(row, "z", row.hasValue("z")),
            coordinate(row, "cov_zz", row.hasValue("cov_zz")),
            coordinate(row, "floor_probability", row.hasValue("floor_probability")),
            row.hasValue("floor"));
    if (spread
        && !(point.covXx() > 0 && point.covXx() * point.covYy() > point.covXy() * point.covXy())) {
      throw new BadRowException(
          BadRowException.Reason.OUT_OF_RANGE, "the covariance is not positive definite");
    }
    return point;
  }

  private static double coordinate(Row row, String column, boolean given) {
    return given ? Limits.number(column, row.number(column)) : Double.NaN;
  }
}
