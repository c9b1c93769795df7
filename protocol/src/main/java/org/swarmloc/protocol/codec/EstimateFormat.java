package org.swarmloc.protocol.codec;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Locale;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Estimate;

/** The formats in which estimates are written. */
public enum EstimateFormat {
  CSV,
  JSONL,
  GEOJSON,
  GPX;

  /** By the name's ending, before any {@code .gz}; CSV for an ending that says nothing. */
  public static EstimateFormat of(String fileName) {
    return switch (fileName
        .toLowerCase(Locale.ROOT)
        .replaceFirst("\\.gz$", "")
        .replaceFirst("(?s)^.*\\.", ".")) {
      case ".jsonl", ".ndjson" -> JSONL;
      case ".geojson" -> GEOJSON;
      case ".gpx" -> GPX;
      default -> CSV;
    };
  }

  /**
   * Writes the format's beginning.
   *
   * @param place what errors call the output
   * @param onGlobe whether the estimates will have lat and lon
   * @throws BadInputException if the format needs them and they will not
   */
  public EstimateWriter open(String place, Writer out, boolean onGlobe) throws IOException {
    return open(place, out, onGlobe, false);
  }

  /** The same, saying whether CSV is to have a column for the lane. */
  public EstimateWriter open(String place, Writer out, boolean onGlobe, boolean lanes)
      throws IOException {
    if (this == GPX && !onGlobe) {
      throw new BadInputException(
          place,
          "GPX needs latitude and longitude; give the site an \"origin\", or write CSV or GeoJSON");
    }
    return switch (this) {
      case CSV -> csv(out, onGlobe, lanes, false);
      case JSONL -> estimate -> out.write(EstimateCells.of(estimate, onGlobe).json() + "\n");
      case GEOJSON -> new GeoJsonWriter(out, onGlobe);
      case GPX -> new GpxWriter(out);
    };
  }

  /** As {@link #open}, for a stored track: CSV ends with the column {@code predicted}. */
  public EstimateWriter openStored(String place, Writer out, boolean onGlobe, boolean lanes)
      throws IOException {
    return this == CSV ? csv(out, onGlobe, lanes, true) : open(place, out, onGlobe, lanes);
  }

  private static EstimateWriter csv(Writer out, boolean onGlobe, boolean lanes, boolean stored)
      throws IOException {
    var columns =
        new ArrayList<>(onGlobe ? EstimateCells.GLOBAL_COLUMNS : EstimateCells.LOCAL_COLUMNS);
    if (lanes) {
      columns.add("lane");
    }
    columns.add("frame");
    columns.addAll(EstimateCells.VERTICAL_COLUMNS);
    if (stored) {
      columns.add("predicted");
    }
    out.write(String.join(",", columns) + "\n");
    return estimate -> {
      Estimate fitting =
          lanes || !estimate.hasLane() ? estimate : estimate.toBuilder().clearLane().build();
      if (!stored && fitting.hasPredicted()) {
        fitting = fitting.toBuilder().clearPredicted().build();
      }
      out.write(EstimateCells.of(fitting, onGlobe).csv(columns) + "\n");
    };
  }
}
