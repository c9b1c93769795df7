package org.swarmloc.chaos.siting;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.swarmloc.analysis.report.Chart;
import org.swarmloc.analysis.report.Columns;
import org.swarmloc.analysis.report.Page;
import org.swarmloc.analysis.report.Pen;
import org.swarmloc.analysis.report.PlanLayer;
import org.swarmloc.chaos.simulation.air.Medium;
import org.swarmloc.estimators.maps.plan.Walkways;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Decimals;

/** What a site's anchors would give, as a page and as text. */
public final class Forecast {
  /** Beyond these the simulation of the channel would take minutes. */
  public static final int MAX_NODES = 1000;

  private static final int MAX_ANCHORS = 2000;

  /** Sizes of swarm that are shown beside the one asked for. */
  private static final List<Integer> USUAL_NODES = List.of(1, 2, 5, 10, 20, 50);

  private final Site site;
  private final Radios radios;
  private final List<FloorForecast> floors;
  private final List<Traffic> traffic;
  private final Traffic asked;

  /**
   * Works it out for so many nodes. Errors call the site {@code place}.
   *
   * @throws BadInputException if there is nothing to work from, or too much
   */
  public Forecast(String place, Site site, Radios radios, int nodes) {
    if (nodes < 1 || nodes > MAX_NODES) {
      throw new BadInputException("nodes", "must be 1 to " + MAX_NODES + ", not " + nodes);
    }
    long placed = site.anchors().stream().filter(anchor -> anchor.position().isPresent()).count();
    if (placed < 1 || placed > MAX_ANCHORS) {
      throw new BadInputException(
          place, "has " + placed + " anchors with a position; a plan takes 1 to " + MAX_ANCHORS);
    }
    this.site = site;
    this.radios = radios;
    floors =
        Walkways.of(site).floors().stream()
            .map(floor -> new FloorForecast(site, floor, radios))
            .filter(floor -> !floor.cells.isEmpty())
            .toList();
    if (floors.isEmpty()) {
      throw new BadInputException(place, "has no open floor: obstacles cover all of it");
    }
    traffic =
        Stream.concat(USUAL_NODES.stream(), Stream.of(nodes))
            .distinct()
            .sorted()
            .map(count -> Traffic.simulate(floors, count))
            .toList();
    asked = traffic.stream().filter(row -> row.nodes() == nodes).findAny().orElseThrow();
  }

  public String text() {
    return "Expected error, by share of the floor:\n"
        + Columns.text(accuracyTable())
        + "\nRanges a second, with LocSpeck's radios (110 kbit/s, one channel):\n"
        + Columns.text(trafficTable(List.of(asked)))
        + advice().stream().map(line -> "\n" + line + "\n").reduce("", String::concat);
  }

  public String html(String name) {
    var page =
        new Page("Site plan", name)
            .headline("Area within 0.5 m", percent(shareOfSite(Grade.FINE, Grade.GOOD)))
            .headline("Two-sided", percent(shareOfSite(Grade.MIRRORED)))
            .headline("No position", percent(shareOfSite(Grade.UNHEARD)))
            .headline("Ranges/s a node, with " + asked.nodes(), twoPlaces(asked.perNode()))
            .section(
                "Expected error",
                ("From one range to each anchor of the floor that is in reach, for a tag at "
                        + Decimals.exact(radios.height())
                        + " m that reaches "
                        + Decimals.exact(radios.reach())
                        + " m in the open. ")
                    + "Walls shorten the reach and lengthen the ranges. Tracking, calibration and"
                    + " peers do better than this. Where it is two-sided, the ranges fit a mirror"
                    + " image of the place too.")
            .textures()
            .charts(floors.stream().map(this::picture).toList())
            .section("By floor", "Shares of the open floor. The median is of the first four.")
            .table(accuracyTable(), false)
            .section(
                "Ranges a second",
                "Simulated with LocSpeck's radios (110 kbit/s, one channel), for nodes scattered"
                    + " over the site. Anchors contend for the air too. A schedule would fit "
                    + Math.round(Medium.SCHEDULED_RATE)
                    + " ranges a second among the nodes that hear each other.")
            .table(trafficTable(traffic), false);
    if (!advice().isEmpty()) {
      page.section("What to change", String.join(" ", advice()));
    }
    return page.html();
  }

  private List<String> advice() {
    List<String> lines = new ArrayList<>();
    if (shareOfSite(Grade.MIRRORED) >= 0.005) {
      lines.add(
          "Two-sided: the anchors in reach lie near one line, so the ranges fit a mirror image"
              + " too. Add an anchor well off that line.");
    }
    if (shareOfSite(Grade.UNHEARD) >= 0.005) {
      lines.add("No position: fewer than two anchors are in reach. Nodes there depend on peers.");
    }
    if (asked.perNode() < 0.5 && asked.scheduled() > 2 * asked.perNode()) {
      lines.add("The channel is crowded: these radios need a schedule, or several channels.");
    }
    long unplaced = site.anchors().stream().filter(anchor -> anchor.position().isEmpty()).count();
    if (unplaced > 0) {
      lines.add("Anchors left out for want of a position: " + unplaced + ".");
    }
    return lines;
  }

  private Chart picture(FloorForecast floor) {
    Chart chart = Chart.plan("Floor " + floor.floor, floor.area);
    Grade[] grades = Grade.values();
    for (int i = 0; i < grades.length; i++) {
      chart.shade(Pen.shade(i), strips(floor, grades[i]), grades[i].label);
    }
    PlanLayer.draw(site, floor.floor, chart);
    return chart;
  }

  /** The cells of a grade, with those that adjoin in a row made one rectangle. */
  private static List<List<Position>> strips(FloorForecast floor, Grade grade) {
    var cells = floor.cells.stream().filter(cell -> cell.grade() == grade).toList();
    List<List<Position>> strips = new ArrayList<>();
    double half = floor.side / 2;
    int first = 0;
    for (int last = 0; last < cells.size(); last++) {
      var cell = cells.get(last);
      if (last + 1 == cells.size()
          || cells.get(last + 1).row() != cell.row()
          || cells.get(last + 1).column() != cell.column() + 1) {
        double west = cells.get(first).middle().x - half;
        double east = cell.middle().x + half;
        double y = cell.middle().y;
        strips.add(
            List.of(
                new Position(west, y - half),
                new Position(east, y - half),
                new Position(east, y + half),
                new Position(west, y + half)));
        first = last + 1;
      }
    }
    return strips;
  }

  private List<List<String>> accuracyTable() {
    List<String> header = new ArrayList<>(List.of("floor", "anchors"));
    Stream.of(Grade.values()).forEach(grade -> header.add(grade.label));
    header.add("median m");
    List<List<String>> rows = new ArrayList<>(List.of(header));
    for (FloorForecast floor : floors) {
      List<String> row = new ArrayList<>();
      IntStream.of(floor.floor, floor.anchors.size()).forEach(n -> row.add(Integer.toString(n)));
      for (Grade grade : Grade.values()) {
        row.add(percent(count(floor, grade) / floor.cells.size()));
      }
      double[] errors =
          floor.cells.stream()
              .mapToDouble(FloorForecast.Cell::error)
              .filter(Double::isFinite)
              .sorted()
              .toArray();
      row.add(errors.length == 0 ? "-" : twoPlaces(errors[errors.length / 2]));
      rows.add(row);
    }
    return rows;
  }

  private static List<List<String>> trafficTable(List<Traffic> sizes) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of("nodes", "whole site", "a node", "of which to anchors", "a node, if scheduled"));
    for (Traffic size : sizes) {
      rows.add(
          List.of(
              Integer.toString(size.nodes()),
              twoPlaces(size.total()),
              twoPlaces(size.perNode()),
              twoPlaces(size.toAnchors()),
              twoPlaces(size.scheduled())));
    }
    return rows;
  }

  private double shareOfSite(Grade... grades) {
    double part = 0;
    double whole = 0;
    for (FloorForecast floor : floors) {
      double cell = floor.side * floor.side;
      part += cell * Stream.of(grades).mapToDouble(grade -> count(floor, grade)).sum();
      whole += cell * floor.cells.size();
    }
    return part / whole;
  }

  private static double count(FloorForecast floor, Grade grade) {
    return (double) floor.cells.stream().filter(cell -> cell.grade() == grade).count();
  }

  private static String percent(double share) {
    return Math.round(100 * share) + "%";
  }

  private static String twoPlaces(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }
}
