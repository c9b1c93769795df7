package org.swarmloc.estimators.maps.cells;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.swarmloc.estimators.CellMap;
import org.swarmloc.estimators.maps.roads.Streets;
import org.swarmloc.estimators.site.LatLon;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** Composes a cell table in the metres of {@link Streets}, and the rows of a phone. */
public final class Masts {
  public static final Site SITE = Site.empty().tiedTo(51, 4);

  /** Of LTE's timing advance, in metres. */
  private static final double STEP = 78.07;

  private final StringBuilder csv = new StringBuilder("id,lat,lon,radio,azimuth\n");

  /** Its cells are named after it and their azimuths, as "a90"; with none, as it is itself. */
  public Masts mast(String name, String radio, double x, double y, int... azimuths) {
    LatLon at = Streets.FRAME.toGlobe(x, y);
    String place = "," + at.lat() + "," + at.lon() + "," + radio + ",";
    for (int azimuth : azimuths) {
      csv.append(name).append(azimuth).append(place).append(azimuth).append('\n');
    }
    csv.append(azimuths.length == 0 ? name + place + "\n" : "");
    return this;
  }

  /** South-west and south-east of {@link Streets#grid}, each with a sector that covers it. */
  public static CellMap corners() {
    return new Masts()
        .mast("w", "LTE", -100, -100, 45, 165, 285)
        .mast("e", "LTE", 1100, -100, 315, 75, 195)
        .table();
  }

  /** What a phone at a place has from {@link #corners}, which serve it by turns. */
  public static List<Measurement> report(int time, double x, double y) {
    boolean west = time / 2 % 2 == 0;
    double count = Math.rint(Math.hypot(x - (west ? -100 : 1100), y + 100) / STEP);
    return List.of(timed(time, west ? "w45" : "e315", count), heard(time, west ? "e315" : "w45"));
  }

  public CellMap table() {
    try {
      Path file = Files.writeString(Files.createTempFile("cells", ".csv"), csv);
      try {
        return CellMap.read(file);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Measurement heard(double time, String cell) {
    return row(time, Measurement.Cell.newBuilder().setPeer(cell));
  }

  public static Measurement heard(double time, String cell, double level) {
    return row(time, Measurement.Cell.newBuilder().setPeer(cell).setRss(level));
  }

  public static Measurement timed(double time, String cell, double count) {
    return row(time, Measurement.Cell.newBuilder().setPeer(cell).setServing(true).setTa(count));
  }

  public static double miss(Estimate at, double x, double y) {
    return Math.hypot(at.getX() - x, at.getY() - y);
  }

  private static Measurement row(double time, Measurement.Cell.Builder cell) {
    return Measurement.newBuilder().setTime(time).setNode("phone").setCell(cell).build();
  }
}
