package org.swarmloc.estimators.maps.cells;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.swarmloc.estimators.CellMap;
import org.swarmloc.estimators.maps.roads.Tie;
import org.swarmloc.estimators.site.Frame;
import org.swarmloc.estimators.site.LatLon;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.codec.CellEntry;
import org.swarmloc.protocol.codec.CellReader;

/**
 * The cells of a file. Safe to share between threads. A table may hold a country, so a cell's
 * {@link Sector} is worked out only once it is heard.
 */
public final class CellTable implements CellMap {
  private static final double METRES_PER_DEGREE = 111_200;

  /** In metres: antennas this close are on one roof. */
  private static final double SAME_MAST = 30;

  /** A mast has about six neighbours, so the sixth nearest gives their spacing. */
  private static final int NEIGHBOURS = 6;

  /** In metres: from small cells in a street to open country; and for a mast that is alone. */
  private static final double LEAST_SPACING = 200;

  private static final double MOST_SPACING = 10_000;
  private static final double USUAL_SPACING = 2000;

  private record Key(LatLon origin, String id) {}

  private final Map<String, CellEntry> byId;
  private final List<CellEntry> southToNorth;
  private final double[] latitudes;
  private final Map<Key, Sector> heard = new ConcurrentHashMap<>();

  private CellTable(Map<String, CellEntry> byId) {
    this.byId = byId;
    southToNorth =
        byId.values().stream().sorted(Comparator.comparingDouble(CellEntry::lat)).toList();
    latitudes = southToNorth.stream().mapToDouble(CellEntry::lat).toArray();
  }

  public static CellTable read(Path file) {
    return new CellTable(CellReader.read(file));
  }

  /** At the median, which neither a stray cell nor the 180th meridian moves far. */
  @Override
  public Site tie(Site site) {
    double[] longitudes = southToNorth.stream().mapToDouble(CellEntry::lon).sorted().toArray();
    int middle = latitudes.length / 2;
    return Tie.at(new LatLon(latitudes[middle], longitudes[middle]), site, "cells");
  }

  /** Empty if the table does not list it. */
  public Optional<Sector> sector(String id, Frame frame) {
    return Optional.ofNullable(byId.get(id))
        .map(cell -> heard.computeIfAbsent(new Key(frame.origin(), id), key -> place(cell, frame)));
  }

  private Sector place(CellEntry cell, Frame frame) {
    List<CellEntry> around = around(cell);
    List<CellEntry> roof = around.stream().filter(it -> metres(cell, it) < SAME_MAST).toList();
    CellEntry first = roof.stream().min(Comparator.comparing(CellEntry::id)).orElseThrow();
    Position mast = frame.toLocal(first.lat(), first.lon());
    if (Double.isNaN(cell.azimuth())) {
      return new Sector(cell, mast, 0, Math.PI, spacing(around));
    }
    // Far from the origin, north is no longer straight up.
    double azimuth = Math.toRadians(cell.azimuth());
    LatLon ahead = Frame.at(first.lat(), first.lon()).toGlobe(Math.sin(azimuth), Math.cos(azimuth));
    Position to = frame.toLocal(ahead.lat(), ahead.lon());
    double bearing = Math.atan2(to.y() - mast.y(), to.x() - mast.x());
    return new Sector(cell, mast, bearing, opening(cell, roof) / 2, spacing(around));
  }

  /**
   * In radians: an equal share of the circle for each direction of the mast (Trogh, 6.5.3.1). An
   * antenna serves from once to twice its half-power beamwidth.
   */
  private static double opening(CellEntry cell, List<CellEntry> roof) {
    long directions =
        roof.stream()
            .filter(it -> it.radio() == cell.radio() && !Double.isNaN(it.azimuth()))
            .map(it -> Math.floorMod(Math.round(it.azimuth()), 360))
            .distinct()
            .count();
    double share = 360.0 / Math.max(2, directions);
    double beam = cell.beamwidth();
    return Math.toRadians(Double.isNaN(beam) ? share : Math.max(beam, Math.min(2 * beam, share)));
  }

  /** Those within the greatest spacing, nearest first, and so with the cell's own roof first. */
  private List<CellEntry> around(CellEntry cell) {
    double band = MOST_SPACING / METRES_PER_DEGREE;
    int found = Arrays.binarySearch(latitudes, cell.lat() - band);
    List<CellEntry> around = new ArrayList<>();
    for (int i = found >= 0 ? found : -found - 1;
        i < latitudes.length && latitudes[i] <= cell.lat() + band;
        i++) {
      if (metres(cell, southToNorth.get(i)) <= MOST_SPACING) {
        around.add(southToNorth.get(i));
      }
    }
    around.sort(Comparator.comparingDouble(it -> metres(cell, it)));
    return around;
  }

  private static double spacing(List<CellEntry> around) {
    List<CellEntry> masts = new ArrayList<>();
    for (int i = 0; i < around.size() && masts.size() <= NEIGHBOURS; i++) {
      CellEntry next = around.get(i);
      if (masts.stream().allMatch(mast -> metres(mast, next) >= SAME_MAST)) {
        masts.add(next);
      }
    }
    return masts.size() == 1
        ? USUAL_SPACING
        : Math.max(LEAST_SPACING, metres(masts.get(0), masts.get(masts.size() - 1)));
  }

  private static double metres(CellEntry from, CellEntry to) {
    double east = Math.abs(to.lon() - from.lon());
    east = Math.min(east, 360 - east) * Math.cos(Math.toRadians(from.lat()));
    double north = to.lat() - from.lat();
    return METRES_PER_DEGREE * Math.sqrt(east * east + north * north);
  }
}
