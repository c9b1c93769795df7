package org.swarmloc.gateway.reports;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.swarmloc.analysis.report.Chart;
import org.swarmloc.analysis.report.Pen;
import org.swarmloc.analysis.report.PlanLayer;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.http.Query;
import org.swarmloc.protocol.Estimate;

/** The tracks of an incident: a map of each floor, and everyone's height over time. */
final class IncidentCharts {
  /** Seconds without an estimate, across which no line is drawn. */
  private static final double MAX_GAP = 30;

  /** The most points of one track. More would only make the page slow. */
  private static final int MAX_POINTS = 1500;

  private static final int MAX_MAPS = 24;

  private record Sheet(String frame, int floor) {}

  private final Site site;
  private final Query.Span span;
  private final Map<Sheet, Chart> maps =
      new TreeMap<>(Comparator.comparing(Sheet::frame).thenComparingInt(Sheet::floor));
  private final Map<String, List<Estimate>> tracks = new LinkedHashMap<>();

  IncidentCharts(Site site, Query.Span span) {
    this.site = site;
    this.span = span;
  }

  void read(StoredTracks stored, String node, String name) {
    List<Estimate> track = new ArrayList<>();
    double[] step = {0.5};
    stored.read(
        node,
        span.from(),
        span.to(),
        point -> {
          // The newest point always ends the track, and stays if it is a step from the one before.
          int size = track.size();
          if (size > 1 && track.get(size - 1).getTime() - track.get(size - 2).getTime() < step[0]) {
            track.remove(size - 1);
          }
          track.add(point);
          if (track.size() > MAX_POINTS) {
            List<Estimate> half =
                IntStream.range(0, track.size())
                    .filter(i -> i % 2 == 0)
                    .mapToObj(track::get)
                    .toList();
            track.clear();
            track.addAll(half);
            step[0] *= 2;
          }
        });
    if (!track.isEmpty()) {
      tracks.put(name, track);
    }
  }

  boolean isEmpty() {
    return tracks.isEmpty();
  }

  List<Chart> maps() {
    int index = 0;
    for (var track : tracks.entrySet()) {
      Pen pen = Pen.series(index++);
      Set<Sheet> named = new HashSet<>();
      for (List<Estimate> stretch : stretches(track.getValue(), true)) {
        Sheet sheet = sheetOf(stretch.get(0));
        if (maps.size() < MAX_MAPS || maps.containsKey(sheet)) {
          Chart map = maps.computeIfAbsent(sheet, this::newMap);
          map.line(pen, stretch.stream().map(it -> new Position(it.getX(), it.getY())).toList());
          if (named.add(sheet)) {
            map.legend(pen, track.getKey());
          }
        }
      }
    }
    return List.copyOf(maps.values());
  }

  private static Sheet sheetOf(Estimate at) {
    return new Sheet(at.getFrame(), at.getFloor());
  }

  private Chart newMap(Sheet sheet) {
    if (!sheet.frame().isEmpty()) {
      return Chart.map("Floor " + sheet.floor() + ", relative to " + sheet.frame());
    }
    Chart map = Chart.map("Floor " + sheet.floor());
    PlanLayer.draw(site, sheet.floor(), map);
    return map;
  }

  /** Where nothing tells a height, the floor's elevation stands for it. */
  Chart heights() {
    double start = tracks.values().stream().mapToDouble(it -> it.get(0).getTime()).min().orElse(0);
    Chart chart = Chart.wide("Height, m", "minutes after " + IncidentReport.instant(start));
    int index = 0;
    for (var track : tracks.entrySet()) {
      Pen pen = Pen.series(index++);
      chart.legend(pen, track.getKey());
      for (List<Estimate> stretch : stretches(track.getValue(), false)) {
        chart.line(
            pen,
            stretch.stream()
                .map(
                    it ->
                        new Position(
                            (it.getTime() - start) / 60,
                            it.hasZ() ? it.getZ() : site.elevation(it.getFloor())))
                .toList());
      }
    }
    return chart;
  }

  private static List<List<Estimate>> stretches(List<Estimate> track, boolean bySheet) {
    double usual = (track.get(track.size() - 1).getTime() - track.get(0).getTime()) / MAX_POINTS;
    List<List<Estimate>> stretches = new ArrayList<>();
    int start = 0;
    for (int i = 1; i <= track.size(); i++) {
      if (i == track.size()
          || track.get(i).getTime() - track.get(i - 1).getTime() > Math.max(MAX_GAP, 5 * usual)
          || (bySheet && !sheetOf(track.get(i)).equals(sheetOf(track.get(i - 1))))) {
        stretches.add(track.subList(start, i));
        start = i;
      }
    }
    return stretches;
  }
}
