package org.swarmloc.estimators.papers.amt;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.swarmloc.estimators.maps.cells.CellReading;
import org.swarmloc.estimators.maps.cells.Sector;
import org.swarmloc.estimators.maps.cells.Whereabouts;
import org.swarmloc.estimators.site.Position;

/**
 * Phase I of AMT, the temporary estimation (Algorithm 3): the median of those grid points in the
 * serving cell's arc that lie in the most sectors.
 */
record Overlap(Optional<RoadGrid> roads) {
  /** In metres, on each axis: reflections put a phone outside its arc and its sectors. */
  private static final double BLUR = 100;

  /** Where there are no roads, an arc has at most so many points across, and so many around. */
  private static final int MOST_RINGS = 12;

  private static final int MOST_SPOKES = 90;

  /** In metres: the roads in a wider arc are too many to look at for each report. */
  private static final double WIDEST_ON_ROADS = 5000;

  Whereabouts estimate(Report report) {
    List<Wedge> wedges =
        report.heard().stream()
            .map(CellReading::sector)
            .distinct()
            .collect(groupingBy(Sector::mast, LinkedHashMap::new, toList()))
            .values()
            .stream()
            .map(Wedge::of)
            .toList();
    List<Position> best = new ArrayList<>();
    int most = 0;
    for (Position point : arc(report)) {
      int count = 0;
      for (Wedge wedge : wedges) {
        count += wedge.holds(point) ? 1 : 0;
      }
      if (count > most) {
        most = count;
        best.clear();
      }
      if (count == most) {
        best.add(point);
      }
    }
    var median = new Position(median(best, Position::x), median(best, Position::y));
    return Whereabouts.about(report.time(), median, best).widened(BLUR * BLUR);
  }

  /** With no timing, the arc is the whole sector, as far out as the next masts. */
  private List<Position> arc(Report report) {
    Sector cell = report.serving();
    Optional<Double> range = report.timing().map(CellReading::range);
    double inner = range.map(it -> Math.max(0, it - cell.step() / 2)).orElse(0.0);
    double outer = range.map(it -> it + cell.step() / 2).orElse(cell.spacing());
    Wedge sector = Wedge.of(List.of(cell));
    List<Position> onRoads =
        roads
            .filter(grid -> outer <= WIDEST_ON_ROADS)
            .map(grid -> grid.between(cell.mast(), inner, outer))
            .orElse(List.of())
            .stream()
            .filter(sector::holds)
            .toList();
    return onRoads.isEmpty() ? open(cell, inner, outer) : onRoads;
  }

  /** Rings of equal area, so that each point stands for as much ground. */
  private static List<Position> open(Sector cell, double inner, double outer) {
    int rings = (int) Math.min(MOST_RINGS, Math.ceil((outer - inner) / RoadGrid.SPACING));
    double around = 2 * cell.halfWidth();
    int spokes = (int) Math.min(MOST_SPOKES, 1 + Math.ceil(around * outer / RoadGrid.SPACING));
    List<Position> points = new ArrayList<>();
    for (int spoke = 0; spoke < spokes; spoke++) {
      double angle = cell.bearing() + around * ((spoke + 0.5) / spokes - 0.5);
      double east = Math.cos(angle);
      double north = Math.sin(angle);
      for (int ring = 0; ring < rings; ring++) {
        double share = (ring + 0.5) / rings;
        double radius = Math.sqrt((1 - share) * inner * inner + share * outer * outer);
        points.add(new Position(cell.mast().x() + radius * east, cell.mast().y() + radius * north));
      }
    }
    return points;
  }

  private static double median(List<Position> points, ToDoubleFunction<Position> axis) {
    double[] sorted = points.stream().mapToDouble(axis).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
